package dev.rowsieve.formats.arrow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.RandomTables;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.testing.NumPy;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Vectors wherever pyarrow can put them, with its own reading as the oracle.
class ArrowVectorsTest {
  private static final String WRITE =
      """
      def save(table, path, codec=None, rows=None, new=pa.ipc.new_file):
          with new(path, table.schema, options=pa.ipc.IpcWriteOptions(compression=codec)) as out:
              out.write_table(table, rows)
      """;

  @TempDir Path folder;

  @Test
  void randomSchemasReadAsInPyArrow() throws Exception {
    RandomTables.assertReadAsPyArrowDoes(
        folder,
        150,
        WRITE
            + """
            def write(table, path, rng):
                save(table, path, rng.choice([None, None, 'lz4', 'zstd']), rng.choice([None, 7, 64]),
                     rng.choice([pa.ipc.new_file, pa.ipc.new_stream]))
            """,
        true);
  }

  @Test
  void listViewsMayOverlapAndComeInAnyOrder() throws Exception {
    int readings =
        RandomTables.assertAsExpected(
            folder,
            WRITE
                + """
                rng = np.random.default_rng(1)
                items = pa.array(rng.normal(size=400), mask=rng.random(400) < 0.05)
                starts = np.concatenate([rng.integers(0, 394, 5000), np.arange(60) * 6])
                for kind in pa.ListViewArray, pa.LargeListViewArray:
                    views = kind.from_arrays(starts, [6] * len(starts), items, mask=pa.array(rng.random(len(starts)) < 0.1))
                    rows = [[-np.inf if v is None else v for v in row or [None] * 6] for row in views.to_pylist()]
                    for codec in None, 'lz4':
                        for name, column in ('top', views), ('inside', pa.StructArray.from_arrays([views], ['v'])):
                            path = f'{kind.__name__}{codec}{name}'
                            save(pa.table({'label': starts, 'v': column}), path, codec)
                            expect(path, rows)
                """);
    assertThat(readings).isEqualTo(8);
  }

  @Test
  void permutedTensorsAreReadInTheirLogicalOrder() throws Exception {
    int readings =
        RandomTables.assertAsExpected(
            folder,
            WRITE
                + """
                stored = np.arange(5 * 24).reshape(5, 2, 3, 4)
                for i, order in enumerate(itertools.permutations(range(3))):
                    values = pa.array(stored.ravel(), [pa.float32(), pa.float64()][i % 2])
                    kind = pa.fixed_shape_tensor(values.type, [2, 3, 4], permutation=order)
                    tensors = pa.ExtensionArray.from_storage(kind, pa.FixedSizeListArray.from_arrays(values, 24))
                    table = pa.table({'label': range(5), 't': tensors})
                    save(table, f'{i}.arrow')
                    save(table, f'{i}.zstd', 'zstd', 2)
                    pq.write_table(table, f'{i}.parquet')
                    for ending in 'arrow', 'zstd', 'parquet':
                        expect(f'{i}.{ending}', stored.transpose(0, *np.add(order, 1)))
                """);
    assertThat(readings).isEqualTo(18);
  }

  @Test
  void aVectorOfTheWrongLengthIsMissingEvenIfItIsTheFirst() throws Exception {
    NumPy.withPyArrow(
        folder,
        WRITE
            + """
            rows = [[1.0] * {0: 2, 5: 4}.get(i, 3) for i in range(8)]
            save(pa.table({'label': range(8), 'v': rows}), 'plain')
            save(pa.table({'v': pa.array(rows, pa.large_list_view(pa.float32()))}), 'views', 'lz4')
            save(pa.table({'v': rows}), 'stream', None, 1, pa.ipc.new_stream)
            save(pa.table({'v': [[[1, 2], [3, 4]]] * 20 + [[[1, 2, 3], [4]], [None, [3, 4]]]}), 'nested')
            """);
    for (Matrices.Read found :
        List.of(
            Matrices.readAll(folder.resolve("plain")),
            Matrices.readAll(folder.resolve("views")),
            Matrices.readPiped(folder.resolve("stream"), InputOptions.DEFAULTS))) {
      assertThat(found.values())
          .containsExactly(
              IntStream.range(0, 24)
                  .mapToDouble(i -> i / 3 % 5 == 0 ? Matrices.NULL : 1)
                  .toArray());
      assertThat(found.warnings())
          .singleElement()
          .asString()
          .contains("row 0 of 'v' has 2 values, but most have 3. It and 1 more");
    }
    double gap = Matrices.NULL;
    Matrices.Read nested = Matrices.readAll(folder.resolve("nested"));
    assertThat(nested.values()).endsWith(1, 2, 3, 4, gap, gap, gap, gap, gap, gap, 3, 4);
    assertThat(nested.warnings()).singleElement().asString().contains("row 20 of 'v' has inner");
  }

  @Test
  void aPipeMayHaveItsListsFarAheadOrItsSchemaAsPolarsWritesIt() throws Exception {
    NumPy.withPyArrow(
        folder,
        WRITE
            + """
    import gzip
    save(pa.table({'id': [str(i) * 1_000_001 for i in range(3)], 'v': [[i, 0.5] for i in range(3)]}), 'far')
    whole = open('far', 'rb').read()
    open('bare', 'wb').write(whole[:8] + whole[16:])
    open('far.gz', 'wb').write(gzip.compress(whole))
    """);
    InputOptions options = Matrices.withIds("id");
    for (Matrices.Read found :
        List.of(
            Matrices.readPiped(folder.resolve("far"), options),
            Matrices.readPiped(folder.resolve("bare"), options),
            Matrices.readPiped(folder.resolve("far.gz"), options),
            Matrices.readAll(folder.resolve("far.gz"), options))) {
      assertThat(found.values()).containsExactly(0, 0.5, 1, 0.5, 2, 0.5);
      assertThat(found.ids())
          .isEqualTo(Stream.of("0", "1", "2").map(digit -> digit.repeat(1_000_001)).toList());
    }
  }

  @Test
  void aLargeDictionaryOfIdsNeedsNoMemoryAndMayGrowOrBeReplaced() throws Exception {
    int readings =
        RandomTables.assertAsExpected(
            folder,
            """
            names = [str(i) * 500 for i in range(2000)] + [None]
            parts = [(names[:5], [4, 0]), (names, [2000, 1999, 3]), (names[7:9], [1, None])]
            batches = [pa.record_batch({'x': [1.0] * len(codes), 'id': pa.DictionaryArray.from_arrays(codes, texts)}) for texts, codes in parts]
            with pa.ipc.new_stream('ids', batches[0].schema, options=pa.ipc.IpcWriteOptions(emit_dictionary_deltas=True)) as out:
                for batch in batches:
                    out.write_batch(batch)
            expect('ids', [1] * 7, [], ['id'], pa.ipc.open_stream('ids').read_all()['id'].to_pylist())
            """);
    assertThat(readings).isOne();
  }
}
