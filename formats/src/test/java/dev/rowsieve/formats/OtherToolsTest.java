package dev.rowsieve.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.testing.NumPy;
import dev.rowsieve.testing.SharedData;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Files that pyarrow, pandas and SciPy write or read, with their own reading as the oracle.
class OtherToolsTest {
  /// `expect` saves what a file should read as, and prints its name and the columns to select.
  private static final String EXPECT =
      """
      import itertools
      count = itertools.count()
      def expect(path, matrix, *select):
          name = f'expected{next(count)}'
          np.asarray(matrix, dtype='>f8').tofile(name)
          print(name, path, *select, sep='|')
      def numbers(table):
          wanted = [c for c in table.columns if any(f(c.type) for f in (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal))]
          return np.array([[-np.inf if v is None else float(v) for v in c.to_pylist()] for c in wanted]).T
      """;

  @TempDir Path folder;

  private void assertAllAsExpected(int count, String script) throws Exception {
    List<String> lines = NumPy.withPyArrow(folder, EXPECT + script);
    assertThat(lines).hasSize(count);
    for (String line : lines) {
      String[] parts = line.split("\\|", -1);
      DoubleBuffer stored =
          ByteBuffer.wrap(Files.readAllBytes(folder.resolve(parts[0]))).asDoubleBuffer();
      double[] expected = new double[stored.remaining()];
      stored.get(expected);
      double[] found =
          Matrices.readAll(folder.resolve(parts[1]), Arrays.copyOfRange(parts, 2, parts.length))
              .values();
      assertThat(Arrays.mismatch(found, expected))
          .as("the first difference in " + parts[1])
          .isNegative();
    }
  }

  @Test
  void readsThePublicFiles() throws Exception {
    assertAllAsExpected(
        26,
        "data = '"
            + SharedData.file("").toAbsolutePath()
            + "/'\n"
            + """
            import glob, scipy.io
            for path in sorted(glob.glob(data + 'parquet/testing/*.parquet')):
                if 'list_columns' not in path:
                    expect(path, numbers(pq.read_table(path)))
            path = data + 'parquet/neuroghost_embeddings.parquet'
            expect(path, [c for c in pq.read_table(path).columns if pa.types.is_list(c.type)][0].to_pylist())
            path = data + 'arrow/polars_mpg_zstd.feather'
            expect(path, numbers(feather.read_table(path)))
            expect(data + 'arrow/lz4_linked_blocks.arrow', np.fromfunction(lambda i, j: (7 * i + 13 * j) % 1000 / 8 + j, (60000, 4)))
            path = data + 'arrow/stream_list_double.arrow'
            expect(path, pa.ipc.open_stream(path).read_all().column(1).to_pylist())
            for name in '10x_v3_matrix.mtx.gz', 'lund_a.mtx':
                expect(data + 'other/' + name, scipy.io.mmread(data + 'other/' + name).toarray())
            path = data + 'other/siftsmall_query.fvecs'
            expect(path, np.fromfile(path, '<f4').reshape(100, 129)[:, 1:])
            path = data + 'other/heart_scale'
            rows = [dict(word.split(':') for word in line.split()[1:]) for line in open(path)]
            expect(path, [[float(row.get(str(j), 0)) for j in range(1, 14)] for row in rows])
            path = data + 'other/zuna_embeddings.safetensors'
            stored = open(path, 'rb').read()
            length = int.from_bytes(stored[:8], 'little')
            start, end = json.loads(stored[8:8 + length])['embeddings_0']['data_offsets']
            expect(path, np.frombuffer(stored[8 + length:][start:end], '<f4'), 'embeddings_0')
            for name in 'classic/hbk.csv', 'classic/octane.csv', 'odds/published_auroc.csv':
                expect(data + name, pd.read_csv(data + name, float_precision='round_trip').select_dtypes('number'))
            expect(data + 'intel-lab/q8calibLight.dat', np.loadtxt(data + 'intel-lab/q8calibLight.dat'))
            """);
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        "lengths from 1 to 3",
        () -> Matrices.readAll(SharedData.file("parquet/testing/list_columns.parquet")));
  }

  @Test
  void readsEveryNumberTypeAndListInEveryContainer() throws Exception {
    assertAllAsExpected(
        42,
        """
        from decimal import Decimal
        random = np.random.default_rng(1)
        n = 2000
        holes = lambda: random.random(n) < 0.1
        columns = {kind: pa.array(random.integers(0, 100, n).astype(kind), mask=holes()) for kind in 'i1 i2 i4 i8 u1 u2 f2 f4 f8'.split()}
        columns['u4'] = pa.array(np.full(n, 2**32 - 1, 'u4'))
        columns['u8'] = pa.array(np.full(n, 2**64 - 1, 'u8'))
        columns['text'] = pa.array(['x'] * n).dictionary_encode()
        for kind in pa.decimal32(9, 2), pa.decimal64(18, 4), pa.decimal128(38, 20), pa.decimal256(60, 30):
            columns[str(kind)] = pa.array([None] + [Decimal(int(v)) / 100 for v in random.integers(-10**8, 10**8, n - 1)], kind)
        rows = random.normal(size=(n, 40)).astype('f4').round(1)
        lists = [None if i % 50 == 3 else row for i, row in enumerate(rows.tolist())]
        with_nulls = [[-np.inf] * 40 if row is None else row for row in lists]
        frame = pd.DataFrame(rows[:, :3], columns=['a', 'b', 'c'], index=pd.Index(np.arange(n) * 3 + 1, name='key').astype(float))
        tables = [(pa.table(columns), numbers(pa.table(columns))), (pa.Table.from_pandas(frame), rows[:, :3])]
        for kind in pa.list_(pa.float32()), pa.large_list(pa.float64()), pa.list_(pa.float32(), 40):
            tables.append((pa.table({'id': range(n), 'tags': [[1] * (i % 5) for i in range(n)], 'v': pa.array(lists, kind)}), with_nulls))
        tables.append((pa.table({'t': pa.FixedShapeTensorArray.from_numpy_ndarray(rows.reshape(n, 5, 8))}), rows))
        for i, (table, expected) in enumerate(tables):
            for form, new in ('file', pa.ipc.new_file), ('stream', pa.ipc.new_stream):
                for codec in None, 'lz4', 'zstd':
                    with new(f'{i}{form}{codec}', table.schema, options=pa.ipc.IpcWriteOptions(compression=codec)) as out:
                        out.write_batch(table.to_batches()[0].slice(0, 0))
                        out.write_table(table, 777)
                    expect(f'{i}{form}{codec}', expected)
            if i == 4:
                table = table.set_column(2, 'v', pa.array([row and np.array(row, 'f2') for row in lists], pa.list_(pa.float16())))
                expected = np.array(with_nulls, 'f2')
            with pq.ParquetWriter(f'{i}.parquet', table.schema, compression=['zstd', 'snappy', 'gzip', 'lz4', 'none', 'snappy'][i]) as out:
                for part in table[:0], table[:900], table[:0], table[900:], table[:0]:
                    out.write_table(part, row_group_size=600)
            expect(f'{i}.parquet', expected)
        """);
  }

  @Test
  void readsArchives() throws Exception {
    assertAllAsExpected(
        9,
        """
        a = np.random.default_rng(1).normal(size=(5000, 12)).astype('f4')
        for save in np.savez, np.savez_compressed:
            save(save.__name__ + 'C', labels=a[:, 0], notes=np.array([{}]), x=a)
            expect(save.__name__ + 'C.npz', a)
            save(save.__name__ + 'F', w=a[:2], x=np.asfortranarray(a))
            expect(save.__name__ + 'F.npz', a, 'x')
        a[a < 1] = 0
        for form in 'csr', 'csc', 'coo':
            sparse.save_npz(form, sparse.coo_array(a).asformat(form), compressed=form != 'csc')
            expect(form + '.npz', a)
        b = np.arange(60, dtype='u1').reshape(10, 6)
        np.hstack([np.full((10, 1), 6, '<i4').view('u1'), b]).tofile('bytes')
        expect('bytes', b)
        header = json.dumps({'__metadata__': {'a': 'b'}, 't': {'dtype': 'BF16', 'shape': [10, 2, 3], 'data_offsets': [0, 120]}}).encode()
        open('tensor', 'wb').write(len(header).to_bytes(8, 'little') + header + (b.astype('f4').view('u4') >> 16).astype('<u2').tobytes())
        expect('tensor', b)
        """);
  }

  @Test
  void carriesIdsOfEveryCommonTypeAndNamesARaggedRow() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        import datetime, decimal
        long = 'longer than twelve bytes'
        table = pa.table({'x': [1.0, 2.0], 's': ['é', None], 'v': pa.array(['', long], pa.string_view()),
            'd': pa.array(['p', 'q']).dictionary_encode(), 'i': [-2**62 - 1, 7], 'day': [datetime.date(2020, 2, 29)] * 2,
            't': pa.array([1500, None], pa.timestamp('ms', 'UTC')), 'm': [decimal.Decimal('-1.50')] * 2})
        pq.write_table(table, 'parquet')
        for codec in 'uncompressed', 'zstd':
            feather.write_feather(table, codec, compression=codec, chunksize=1)
        ragged = pa.table({'n': range(40), 'v': [[1.0] * (2 if i == 31 else 3) for i in range(40)]})
        pq.write_table(ragged, 'ragged.parquet')
        feather.write_feather(ragged, 'ragged.arrow')
        pq.write_table(ragged[:0], 'empty.parquet')
        """);
    InputOptions options = Matrices.withIds("s", "v", "d", "i", "day", "t", "m");
    List<String> expected =
        Arrays.asList(
            "é",
            "",
            "p",
            "-4611686018427387905",
            "2020-02-29",
            "1970-01-01T00:00:01.5Z",
            "-1.50",
            null,
            "longer than twelve bytes",
            "q",
            "7",
            "2020-02-29",
            null,
            "-1.50");
    for (String name : List.of("parquet", "uncompressed", "zstd")) {
      Matrices.Read found = Matrices.readAll(folder.resolve(name), options);
      assertThat(found.ids()).as(name).isEqualTo(expected);
      assertThat(found.values()).containsExactly(1, 2);
    }
    assertThat(Matrices.readPiped(folder.resolve("zstd"), options).ids()).isEqualTo(expected);
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        "is empty",
        () -> Matrices.readAll(folder.resolve("empty.parquet")));
    for (String name : List.of("ragged.parquet", "ragged.arrow")) {
      assertThat(Matrices.readAll(folder.resolve(name)).warnings())
          .singleElement()
          .asString()
          .contains("row 31 of 'v' has 2 values");
    }
  }
}
