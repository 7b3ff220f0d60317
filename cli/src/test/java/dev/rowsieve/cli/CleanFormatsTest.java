package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// `fit` and then `clean`, on files that hold more than a matrix.
class CleanFormatsTest {
  private static final String ROWS =
      """
      random = np.random.default_rng(1)
      a = random.normal(size=(900, 2)) @ random.normal(size=(2, 6)) + random.normal(0, .05, (900, 6))
      bad = np.arange(900) % 29 == 0
      a[bad] = random.normal(0, 60, (bad.sum(), 6))
      """;

  @TempDir Path folder;

  private String run(String line) {
    return Outcome.of(folder, line).assertDone();
  }

  @Test
  void aWindows1252TableComesBackByteForByteLessItsFlaggedRows() throws Exception {
    String text =
        ROWS
            + """
            head = 'Messreihe Köln, Preise in €\\r\\n\\r\\nOrt;Größe;Höhe;Maß;°C;µm;‰;Notiz\\r\\n'
            notes = ['„gut“', '"zwei\\r\\nZeilen; 1,5"', '"er sagte ""ja""\\nund ging"', '']
            lines = [f'Büro {i};' + ''.join(f'{x:.4f};' for x in row).replace('.', ',') + notes[i % 4] + '\\r\\n'
                for i, row in enumerate(a)]
            text = lambda rows: (head + ''.join(np.array(lines)[rows]) + 'Quelle: Müller\\r\\n').encode('cp1252')
            """;
    NumPy.run(folder, text + "open('a.csv', 'wb').write(text(slice(None)))");

    run("fit @a.csv -k 2 -o @out");
    run("clean @out @a.csv -o @good.csv --rejected @bad.csv");

    NumPy.run(
        folder,
        text
            + """
            assert open('good.csv', 'rb').read() == text(~bad)
            assert open('bad.csv', 'rb').read() == text(bad)
            """);
  }

  @Test
  void arrowShardsEqualPyArrowsFilter() throws Exception {
    NumPy.withPyArrow(
        folder,
        ROWS
            + """
            import decimal, os
            some = lambda make: [None if i % 7 == 3 else make(i) for i in range(900)]
            table = pa.table({'v': pa.FixedSizeListArray.from_arrays(a.ravel(), 6), 'text': some(lambda i: 'é' * (i % 9)),
                'nested': some(lambda i: {'tags': [str(i), None][:i % 3], 'at': {'x': i}}),
                'kind': pa.array(some(lambda i: 'abc'[i % 3])).dictionary_encode(),
                'time': pa.array(some(lambda i: i * 10**9), pa.timestamp('us', 'Europe/Paris')),
                'price': pa.array(some(lambda i: decimal.Decimal(i) / 100), pa.decimal128(9, 2))}, metadata={'source': 'größe'})
            os.mkdir('parts')
            for name, start, codec in ('part-2', 0, 'zstd'), ('part-3', 300, 'lz4'), ('part-10', 600, 'uncompressed'):
                feather.write_feather(table[start:start + 300], f'parts/{name}.arrow', codec, chunksize=128)
            """);

    run("fit @parts -k 2 -o @out");
    run("clean @out @parts -o @good --rejected @bad");

    NumPy.withPyArrow(
        folder,
        ROWS
            + """
            import duckdb, polars
            for name, flagged in zip(['part-2', 'part-3', 'part-10'], np.split(bad, 3)):
                for output, mask in ('good', ~flagged), ('bad', flagged):
                    found = feather.read_table(f'{output}/{name}.arrow')
                    assert found.equals(feather.read_table(f'parts/{name}.arrow').filter(mask), check_metadata=True)
                    assert len(polars.read_ipc(f'{output}/{name}.arrow')) == mask.sum()
                    assert duckdb.sql('select count(*) from found').fetchone()[0] == mask.sum()
            """);
  }

  @Test
  void aDeltaTableIsRefusedBeforeItsFilesAreOpened() throws Exception {
    run("generate -o @a.npy --rows 200 --columns 4 -k 2");
    run("fit @a.npy -k 2 -o @out");
    Path log = Files.createDirectories(folder.resolve("table/_delta_log"));
    Files.writeString(folder.resolve("table/part-0.parquet"), "PAR1");
    Files.writeString(
        log.resolve("00000000000000000000.json"),
        """
        {"protocol":{"minReaderVersion":1,"minWriterVersion":2}}
        {"metaData":{"format":{"provider":"parquet"},"partitionColumns":[],"configuration":{}}}
        {"add":{"path":"part-0.parquet","partitionValues":{},"size":4}}
        """);

    Outcome refused = Outcome.of(folder, "clean @out @table -o @good");

    refused.assertFailed(3, "table: a Delta table cannot be written back");
    assertThat(refused.err()).contains("export the table", "outliers.csv");
    assertThat(folder).isDirectoryNotContaining("glob:**good*");
  }
}
