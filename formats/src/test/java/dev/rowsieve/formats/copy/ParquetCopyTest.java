package dev.rowsieve.formats.copy;

import static dev.rowsieve.formats.copy.ParquetCopies.AMPLE;
import static dev.rowsieve.formats.copy.ParquetCopies.assertCopied;
import static dev.rowsieve.formats.copy.ParquetCopies.copy;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.RandomTables;
import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetCopyTest {
  /// `any_table(rng)` adds to a random table the columns that no matrix is read from.
  private static final String TABLES =
      "import datetime, decimal, random, duckdb, polars as pl\n"
          + RandomTables.GENERATOR
          + """
          def any_table(rng):
              table = random_table(rng)
              column = lambda make, kind: pa.array([None if rng.random() < 0.2 else make() for _ in range(len(table))], kind)
              levels = lambda: pa.DictionaryArray.from_arrays(column(lambda: rng.randrange(1, 4), pa.int8()), ['never', 'z', 'a', 'm'], ordered=rng.random() < 0.5)
              extras = [levels, lambda: pa.ListArray.from_arrays(sorted([0] + rng.choices(range(len(table)), k=len(table))), levels()),
                  lambda: pa.StructArray.from_arrays([column(rng.random, pa.float64()), levels()], ['a', 'b']),
                  lambda: column(lambda: rng.randbytes(rng.choice([0, 3, 5000])), pa.binary()),
                  lambda: column(lambda: rng.randbytes(5), pa.binary(5)), lambda: column(lambda: rng.randbytes(16), pa.uuid()),
                  lambda: column(lambda: rng.randrange(10**15) * 1000, pa.timestamp('ns', 'Asia/Tokyo')), lambda: pa.nulls(len(table)),
                  lambda: column(lambda: rng.randrange(10**10), pa.time64('us')), lambda: column(lambda: rng.randrange(99), pa.duration('s')),
                  lambda: column(lambda: None, pa.string()), lambda: column(lambda: decimal.Decimal(rng.randrange(-999, 999)), pa.decimal256(50, 3)),
                  lambda: column(lambda: rng.choice([0.0, -0.0, rng.choice([0.0, np.inf, -1.0, np.nan])]), rng.choice([pa.float32(), pa.float64()]))]
              for i, make in enumerate(rng.sample(extras, 4)):
                  values = make()
                  table = table.append_column(pa.field(f'extra{i}', values.type, metadata={'PARQUET:field_id': str(i + 7), 'unit': 'é'}), values)
              return table.replace_schema_metadata({'note': 'é', b'bytes': rng.choice([b'', b'x'])})
          """;

  @TempDir Path folder;

  /// The files whose names the script prints.
  private List<Path> written(String script) throws Exception {
    return NumPy.withPyArrow(folder, script).stream()
        .filter(line -> line.endsWith(".parquet"))
        .map(folder::resolve)
        .toList();
  }

  @Test
  void randomTablesOfPyArrowComeOutAsItFiltersThem() throws Exception {
    String script =
        """
        for seed in range(90):
            rng = random.Random(seed)
            table = any_table(rng)
            options = dict(data_page_version=rng.choice(['1.0', '2.0']), version=rng.choice(['1.0', '2.6', '2.6']),
                data_page_size=rng.choice([1, 200, None]), write_batch_size=rng.choice([1, 7, 1024]), row_group_size=rng.choice([9, 64, None]),
                use_compliant_nested_type=rng.random() < 0.5, store_schema=rng.random() < 0.8, write_page_index=rng.random() < 0.3,
                store_decimal_as_integer=rng.random() < 0.5, use_deprecated_int96_timestamps=rng.random() < 0.2,
                sorting_columns=rng.choice([None, [pq.SortingColumn(1, True), pq.SortingColumn(0, False, True)]]))
            pq.write_table(table, 'plain', **options)
            leaves = [(leaf.path, leaf.physical_type) for leaf in pq.ParquetFile('plain').schema]
            options['compression'] = {path: rng.choice(['none', 'snappy', 'gzip', 'zstd', 'lz4']) for path, _ in leaves}
            if rng.random() < 0.3:
                special = {'FLOAT': 'BYTE_STREAM_SPLIT', 'DOUBLE': 'BYTE_STREAM_SPLIT', 'INT32': 'DELTA_BINARY_PACKED', 'BOOLEAN': 'RLE'}
                encodings = {path: special[kind] for path, kind in leaves if kind in special and [p for p, _ in leaves].count(path) == 1}
                options.update(column_encoding=encodings, use_dictionary=[path for path, _ in leaves if path.startswith('extra') and path not in encodings])
            # It cannot restore all nested dictionaries and lists of fixed size, nor read every file of its own.
            for change in {}, {'store_schema': False}:
                pq.write_table(table, f'{seed}.parquet', **options | change)
                try:
                    pq.ParquetFile(f'{seed}.parquet').read()
                except pa.ArrowException:
                    continue
                print(f'{seed}.parquet')
                break
        """;
    List<Path> files = written(TABLES + script);
    assertThat(files).hasSizeGreaterThan(85);
    assertThat(assertCopied(folder, files, 1)).isGreaterThan(20);
  }

  @Test
  void randomTablesOfPolarsAndDuckDbComeOutAsPyArrowFiltersThem() throws Exception {
    String script =
        """
        for seed in range(60):
            rng = random.Random(seed)
            table = any_table(rng)
            table = table.rename_columns([f'{name}{i}' for i, name in enumerate(table.column_names)])
            table = table.select([f.name for f in table.schema if not any(t in str(f.type) for t in ('halffloat', 'decimal256', 'null,'))])
            codec, path = rng.choice(['uncompressed', 'snappy', 'gzip', 'zstd', 'lz4']), f'{seed}.parquet'
            try:
                if seed % 5 < 3:
                    frame = pl.from_arrow(table).with_columns(grade=pl.lit('b').cast(pl.Enum(['c', 'b', 'a'])))
                    frame.write_parquet(path, compression=codec, row_group_size=rng.choice([16, None]))
                else:
                    duckdb.execute(f"COPY (SELECT *, {rng.choice(['INTERVAL 3 DAY', 1, 2, 3])} AS span, 'b'::ENUM('c', 'b') AS grade FROM query_table('table'))"
                                   f" TO '{path}' (COMPRESSION {codec}, PARQUET_VERSION {rng.choice(['V1', 'V2'])})")
                pq.ParquetFile(path).read()
            except (Exception, pl.exceptions.PanicException):
                continue # A table that the tool cannot write, or that pyarrow then cannot read.
            print(path)
        """;
    List<Path> files = written(TABLES + script);
    assertThat(files).hasSizeGreaterThan(40);
    assertThat(assertCopied(folder, files, 1)).isGreaterThan(35);
  }

  @Test
  void everyPublicFileComesOutAsPyArrowFiltersIt() throws Exception {
    List<Path> files = new ArrayList<>();
    for (Path root : List.of(SharedData.file("parquet"), SharedData.file("../failing"))) {
      try (Stream<Path> all = Files.walk(root)) {
        all.filter(file -> file.toString().endsWith(".parquet")).sorted().forEach(files::add);
      }
    }
    assertThat(assertCopied(folder, files, 3)).isGreaterThan(2 * files.size());
  }

  /// Pages end, dictionaries overflow, and one row is longer than a page.
  @Test
  void chunksOfManyPagesComeOutAsPyArrowFiltersThem() throws Exception {
    String script =
        """
        import duckdb
        rng = np.random.default_rng(1)
        n = 3000
        words = np.array([rng.bytes(k % 7 + 1).hex() for k in range(500)])
        lengths = np.where(np.arange(n) % 1400 == 7, 300_000, rng.integers(0, 200, n))
        offsets = np.concatenate([[0], lengths.cumsum()])
        table = pa.table({'text': [' '.join(rng.choice(words, 60)) + '!' * (i % 300) for i in range(n)],
            'v': pa.ListArray.from_arrays(offsets, rng.normal(size=offsets[-1]).astype('f4')),
            'few': pa.ListArray.from_arrays(offsets, pa.array(rng.integers(0, 300, offsets[-1]), mask=rng.random(offsets[-1]) < 0.3)),
            'bits': pa.ListArray.from_arrays(offsets, rng.random(offsets[-1]) < 0.5)})
        for codec in 'snappy', 'lz4':
            pq.write_table(table, codec + '.parquet', compression=codec, dictionary_pagesize_limit=200_000, write_batch_size=64)
            print(codec + '.parquet')
        duckdb.execute("COPY (FROM 'snappy.parquet') TO 'duck.parquet' (COMPRESSION zstd)")
        print('duck.parquet')
        """;
    assertThat(assertCopied(folder, written(script), 1)).isEqualTo(3);
  }

  @Test
  void pandasReadsItsIndexAndCategoriesAsAfterPyArrowsFilter() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        frame = pd.DataFrame({'x': np.arange(9.0), 'c': pd.Categorical(list('babbabbab'), list('cba'), ordered=True),
                              's': ['kept', 'left out', 'kept'] * 3}, pd.RangeIndex(10, 28, 2))
        frame.to_parquet('range', compression=None)
        frame.to_parquet('stored', index=True)
        """);
    for (String name : List.of("range", "stored")) {
      Choice rows = new Choice(9, row -> row % 3 != 1);
      Files.write(folder.resolve(name + ".copy"), copy(folder.resolve(name), rows, AMPLE));
    }
    List<String> indices =
        NumPy.withPyArrow(
            folder,
            """
            for name in 'range', 'stored':
                pq.write_table(pq.read_table(name).filter(np.arange(9) % 3 != 1), 'theirs')
                pd.testing.assert_frame_equal(ours := pd.read_parquet(name + '.copy'), pd.read_parquet('theirs'))
                print(*ours.index, *ours.c.cat.categories)
            """);
    assertThat(indices).containsExactly("0 1 2 3 4 5 c b a", "10 14 16 20 22 26 c b a");
    assertThat(latin1("range")).contains("left out");
    assertThat(latin1("range.copy")).doesNotContain("left out");
  }

  private String latin1(String name) throws IOException {
    return Files.readString(folder.resolve(name), ISO_8859_1);
  }

  @Test
  void unknownTypesAndBinaryMetadataAndHadoopsLz4AreKept() throws Exception {
    String script =
        """
        table = pa.table({'x': np.arange(50000.0), 'id': pa.array([bytes(16)] * 50000, pa.uuid())})
        with pq.ParquetWriter('known', table.schema, store_schema=False, compression='lz4', use_dictionary=False) as out:
            out.write_table(table)
            out.add_key_value_metadata({'key': 'value'})
        # Member 14 of the union becomes member 60, whose header takes one byte more. Codec 7 becomes 5.
        whole = open('known', 'rb').read()
        length = int.from_bytes(whole[-8:-4], 'little')
        footer = whole[-8 - length:-8].replace(b'\\xec\\0\\0', b'\\x0c\\x78\\0\\0').replace(b'value', b'\\xff\\xfe\\0ab')
        footer = footer.replace(b'\\x01x\\x15\\x0e', b'\\x01x\\x15\\x0a')
        open('odd', 'wb').write(whole[:-8 - length] + footer + len(footer).to_bytes(4, 'little') + b'PAR1')
        """;
    NumPy.withPyArrow(folder, script);
    Choice rows = new Choice(50000, row -> row != 1);
    Files.write(folder.resolve("copy"), copy(folder.resolve("odd"), rows, AMPLE));

    assertThat(latin1("copy")).contains("\f\170\0\0", "\377\376\0ab");
    assertThat(
            NumPy.withPyArrow(
                folder,
                """
                copy = pq.ParquetFile('copy')
                print(copy.read().equals(pq.ParquetFile('odd').read().filter(np.arange(50000) != 1)), copy.schema[1].logical_type.type)
                print(b'\\x01x\\x15\\x0a' in open('copy', 'rb').read()[-600:])
                """))
        .containsExactly("True UNDEFINED", "True");
  }

  @Test
  void whatCannotBeCopiedIsRefusedBeforeAnyRow() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        table = pa.table({'x': [1.0, 2.0], 'text': ['a', 'b']})
        pq.write_table(table, 'brotli', compression={'x': 'snappy', 'text': 'brotli'})
        pq.write_table(table, 'whole', use_dictionary=False)
        whole = open('whole', 'rb').read()
        open('encrypted', 'wb').write(whole[:-4] + b'PARE')
        open('later', 'wb').write(whole.replace(b'\\x25\\x06\\x00\\x19\\x18\\x04text', b'\\x25\\x06\\x28\\x19\\x18\\x04text'))
        """);
    Map.of("brotli", "Brotli", "encrypted", "encrypted Parquet", "later", "encoding number 20")
        .forEach(
            (name, finding) ->
                Matrices.assertRefused(
                    RowsieveException.Kind.INPUT,
                    finding,
                    () -> ParquetCopies.prepare(folder.resolve(name))));
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        "fewer rows than the 3",
        () -> copy(folder.resolve("whole"), new Choice(3, _ -> true), AMPLE));
  }

  @Test
  void aValueOrDictionaryBeyondTheBudgetIsRefusedWithABudgetThatWorks() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        pq.write_table(pa.table({'blob': [b'a', b'b' * 12_000_000, b'c']}), 'value', use_dictionary=False)
        pq.write_table(pa.table({'id': [str(i) * 2000 for i in range(3000)]}), 'dictionary', dictionary_pagesize_limit=1 << 30)
        """);
    for (String name : List.of("value", "dictionary")) {
      Path file = folder.resolve(name);
      Choice rows = new Choice(ParquetCopies.rowCount(file), row -> row > 0);
      String message =
          assertThrows(RowsieveException.class, () -> copy(file, rows, ParquetCopies.SCANT))
              .getMessage();
      assertThat(message).contains(file.toString(), "not enough memory");
      long needed = Long.parseLong(message.replaceAll(".*a budget of (\\d+) MiB.*", "$1"));
      assertThat(copy(file, rows, AMPLE.withMemory(needed << 20)))
          .isEqualTo(copy(file, rows, AMPLE));
    }
  }

  @Test
  void cancellationAndAFullDiskEndTheCopy() throws Exception {
    NumPy.withPyArrow(
        folder, "pq.write_table(pa.table({'x': np.random.default_rng(1).random(10**6)}), 'file')");
    RowCopy copy = ParquetCopies.prepare(folder.resolve("file"));
    Choice rows = new Choice(1_000_000, _ -> true);
    long[] passed = new long[1];
    Resources cancelling = AMPLE.withCancellation(() -> passed[0] > 0);
    OutputStream full = OutputStream.nullOutputStream();

    assertThat(
            assertThrows(
                    RowsieveException.class,
                    () -> copy.write(rows, full, quiet(cancelling), count -> passed[0] = count))
                .kind())
        .isEqualTo(RowsieveException.Kind.CANCELLED);
    assertThat(passed[0]).isLessThan(500_000);
    assertThrows(
        IOException.class,
        () ->
            copy.write(
                rows,
                full,
                quiet(AMPLE),
                count -> {
                  if (count > 300_000) {
                    close(full);
                  }
                }));
  }

  private static void close(OutputStream out) {
    try {
      out.close();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static ReadContext quiet(Resources resources) {
    return ReadContext.quiet(resources, NumberType.FLOAT64);
  }

  @Test
  void aDamagedFileIsCopiedOrRefusedByName() throws Exception {
    String script =
        """
        for seed in range(4):
            pq.write_table(any_table(random.Random(seed))[:12], f'{seed}.parquet', compression='none', store_schema=seed == 0,
                           use_dictionary=seed < 3, data_page_version=f'{seed % 2 + 1}.0', write_statistics=False)
            print(f'{seed}.parquet')
        """;
    int refused = 0;
    Path file = folder.resolve("damaged");
    for (Path sample : written(TABLES + script)) {
      SplittableRandom random = new SplittableRandom(1);
      for (int turn = 0; turn < 400; turn++) {
        byte[] bytes = Files.readAllBytes(sample);
        for (int flips = 1 + random.nextInt(4); flips > 0; flips--) {
          bytes[bytes.length - 1 - random.nextInt(Math.min(6000, bytes.length))] ^=
              (byte) (1 << random.nextInt(8));
        }
        Files.write(file, bytes);
        try {
          copy(file, new Choice(12, row -> row % 4 != 1), ParquetCopies.SCANT);
        } catch (RowsieveException e) {
          assertThat(e).hasMessageStartingWith(file.toString()).hasMessageEndingWith(".");
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(400);
  }
}
