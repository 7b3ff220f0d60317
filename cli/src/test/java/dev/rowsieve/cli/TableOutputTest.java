package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Parquet as an output, and the ids that `convert` and `reconstruct` carry into tables.
class TableOutputTest {
  private static final List<String> TABLES = List.of("parquet", "arrow", "csv");

  /// `read` gives the ids of a written table as columns of text or numbers, and its matrix.
  private static final String READ =
      """
      import csv
      def read(path, idCount):
          if path.endswith('.csv'):
              names, *lines = csv.reader(open(path, encoding='utf-8', newline=''))
              rows = [[float(x.replace('NA', 'nan')) for x in line[idCount:]] for line in lines]
              return {names[i]: [line[i] for line in lines] for i in range(idCount)}, np.array(rows)
          table = pq.read_table(path, page_checksum_verification=True) if path.endswith('.parquet') else feather.read_table(path)
          table.validate(full=True)
          data = table.columns[idCount:]
          rows = data[0].to_pylist() if table.column_names[-1] == 'values' else list(zip(*(c.to_pylist() for c in data)))
          return table.select(range(idCount)).to_pydict(), np.array(rows, float)
      """;

  private static final String DOCUMENTS =
      """
      random = np.random.default_rng(1)
      a = random.normal(size=(30000, 2)) @ random.normal(size=(2, 5)) + random.normal(0, .05, (30000, 5))
      a[::97] = random.normal(0, 80, a[::97].shape)
      a[1, 0] = a[2, 4] = np.nan
      gaps = np.zeros(a.shape, bool)
      gaps[3, 0] = gaps[4, 2:] = gaps[-1] = True
      names = [f'{i:07}' for i in range(len(a))]
      names[:8] = '=1+1', 'a "b",\\né😀', '#1', None, '', 'NA', '-4.5', 'long ' * 20000
      ids = {'name': names, 'score': [None if i == 9 else 2**60 - i for i in range(len(a))]}
      a[gaps] = np.nan
      def expected(ending, rows):
          asText = lambda x: '' if x is None else "'" + x if x == '=1+1' else str(x)
          return {name: [asText(cells[i]) if ending == 'csv' else cells[i] for i in np.flatnonzero(rows)] for name, cells in ids.items()}
      """;

  @TempDir Path folder;

  private String run(String line) {
    Outcome outcome = Outcome.of(folder, line);
    outcome.assertDone();
    return outcome.err();
  }

  private void python(String script) throws Exception {
    NumPy.withPyArrow(folder, READ + script);
  }

  private void writeDocuments() throws Exception {
    python(
        DOCUMENTS
            + """
            pq.write_table(pa.table({**{f'x{j}': pa.array(a[:, j], mask=gaps[:, j]) for j in range(5)}, **ids}), 'table.parquet')
            vectors = pa.FixedSizeListArray.from_arrays(pa.array(a.ravel(), mask=gaps.ravel()), 5)
            feather.write_feather(pa.table({'v': vectors, **ids}), 'list.arrow', 'uncompressed')
            """);
  }

  @Test
  void convertCarriesIdsAndParquetTellsNullsFromNaN() throws Exception {
    writeDocuments();
    for (String ending : TABLES) {
      run("convert @table.parquet --id name,score -o @t." + ending);
      assertThat(run("convert @list.arrow --id name,score -o @l." + ending)).doesNotContain("ids");
      run("convert @t." + ending + " --id name,score -o @back-" + ending + ".npy");
    }

    python(
        DOCUMENTS
            + """
            import duckdb, polars
            for ending in 'parquet', 'arrow', 'csv':
                assert np.array_equal(np.load(f'back-{ending}.npy'), a, equal_nan=True), ending
                for name in 't.', 'l.':
                    cells, rows = read(name + ending, 2)
                    assert cells == expected(ending, np.ones(len(a))) and np.array_equal(rows, a, equal_nan=True), name + ending
            assert open('l.csv').readline() == 'name,score,c0,c1,c2,c3,c4\\n'
            table, lists = pq.read_table('t.parquet'), pq.read_table('l.parquet')
            assert table.column_names == ['name', 'score', 'x0', 'x1', 'x2', 'x3', 'x4']
            assert lists.schema.types == [pa.string(), pa.int64(), pa.list_(pa.float64(), 5)]
            assert np.array_equal(np.transpose([c.is_null() for c in table.columns[2:]]), gaps)
            assert np.array_equal(lists['values'].combine_chunks().flatten().is_null(), gaps.ravel())
            for name in 't.parquet', 'l.parquet':
                for found in polars.read_parquet(name).to_arrow(), pa.table(duckdb.read_parquet(name)):
                    assert repr(found.to_pylist()) == repr(pq.read_table(name).to_pylist())
            """);
  }

  @Test
  void reconstructDropsAnIdWithItsRow() throws Exception {
    writeDocuments();
    run("fit @table.parquet --id name,score -k 2 -o @out");
    run("apply @out @table.parquet -o @judged");
    run("reconstruct @out @table.parquet -o @all.npy");
    for (String ending : TABLES) {
      run("reconstruct @out @table.parquet --id name,score -o @zero." + ending);
      run("reconstruct @out @list.arrow --id name,score --flagged drop -o @drop." + ending);
    }

    python(
        DOCUMENTS
            + """
            good = np.load('judged/flags.npy') == 0
            assert not good[::97].any() and good.mean() > .98
            for ending in 'parquet', 'arrow', 'csv':
                for name, kept in ('zero.', good | True), ('drop.', good):
                    cells, rows = read(name + ending, 2)
                    assert cells == expected(ending, kept) and np.allclose(rows, np.load('all.npy')[kept], 0, 1e-12), name + ending
            """);
  }

  @Test
  void aTableMayHaveNoRowsLeft() throws Exception {
    run("generate -o @a.parquet --rows 300 --columns 4 -k 2");
    run("fit @a.parquet -k 2 -o @out");
    python("np.save('bad.npy', np.full((3, 4), np.inf, 'f4'))");
    for (String ending : TABLES) {
      run("reconstruct @out @bad.npy --id shard,shard_row --flagged drop -o @none." + ending);
    }

    python(
        """
        assert read('a.parquet', 0)[1].shape == (300, 4)
        for ending in 'parquet', 'arrow', 'csv':
            assert read('none.' + ending, 2)[0] == {'shard': [], 'shard_row': []}
        """);
  }

  @Test
  void tokensAndPartitionKeysAreIdsAndNoNameIsUsedTwice() throws Exception {
    Files.writeString(folder.resolve("words.txt"), "2 2\n007 0.5 -1\n# 2 3\n");
    for (int day = 1; day <= 2; day++) {
      Path part = Files.createDirectories(folder.resolve("parts/values=" + day));
      Files.writeString(part.resolve("a.svm"), "0 1:" + day + " 2:5\n1 2:7\n");
    }
    run("convert @words.txt -o @words.parquet");
    run("convert @parts --id values,shard_row -o @parts.parquet");

    python(
        """
        assert pq.read_table('words.parquet').to_pydict() == {'token': ['007', '#'], 'values': [[.5, -1], [2, 3]]}
        assert pq.read_table('parts.parquet').to_pydict() == {
            'id_values': [1, 1, 2, 2], 'shard_row': [0, 1, 0, 1], 'values': [[1, 5], [0, 7], [2, 5], [0, 7]]}
        """);
  }

  @Test
  void anOutputThatCannotHoldIdsSaysSo() throws Exception {
    Files.writeString(folder.resolve("a.csv"), "key,x,y\n1,2,3\n2,4,1\n3,5,9\n4,0,1\n");
    run("fit @a.csv --id key -k 1 --method none -o @out");

    for (String line :
        List.of("convert @a.csv -o @b.npy", "reconstruct @out @a.csv -q -o @b.f64")) {
      assertThat(run(line + " --id key")).contains("cannot hold ids", "'key'", ".parquet");
      assertThat(run(line + " --force")).doesNotContain("ids");
    }
  }

  @Test
  void keptRowsHaveTheirOwnTypeInParquet() throws Exception {
    List<String> types = List.of("f2", "f4", "f8", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8");
    String rows =
        """
        def rows(type):
            t = np.dtype(type)
            a = np.random.default_rng(0).normal(0, 1, (500, 3)).clip(-3, 3) / 7
            return a.astype(t) if t.kind == 'f' else ((a + (t.kind == 'u') / 2) * np.iinfo(t).max).astype(t) + t.type(1)
        types = '%s'.split()
        """
            .formatted(String.join(" ", types));
    python(
        rows
            + """
            for t in types:
                np.save(t + '.npy', rows(t))
                feather.write_feather(pa.table(dict(zip('xyz', rows(t).T))), t + '.arrow', 'uncompressed')
            """);
    for (String type : types) {
      run("fit @T.npy -k 1 --drop 0.1 -o @T --keep @T-list.parquet".replace("T", type));
      run("fit @T.arrow -k 1 --drop 0.1 -o @T --force --keep @T.parquet".replace("T", type));
    }
    run("apply @f4 @f4.npy -o @judged --keep @applied.parquet");

    python(
        rows
            + """
            for t in types:
                a = rows(t)[np.load(t + '/flags.npy') == 0]
                table, lists = pq.read_table(t + '.parquet'), pq.read_table(t + '-list.parquet')
                assert len(a) == 450 and table.column_names == ['x', 'y', 'z']
                for b in np.column_stack([c.to_numpy() for c in table.columns]), lists['values'].combine_chunks().flatten().to_numpy():
                    assert b.dtype == a.dtype and b.tobytes() == a.tobytes(), t
            assert np.array_equal(read('applied.parquet', 0)[1], rows('f4')[np.load('judged/flags.npy') == 0])
            """);
  }

  @Test
  void rowGroupsDoNotDependOnTheThreadsOrTheMemory() throws Exception {
    python(
        """
        a = np.random.default_rng(1).normal(size=(44001, 100))
        np.save('a.npy', a)
        feather.write_feather(pa.table({f'x{j}': a[:, j] for j in range(100)}), 'a.arrow', 'uncompressed')
        """);
    run("convert @a.arrow --id shard_row -o @table.parquet");
    run("convert @a.npy --id shard_row -o @list.parquet --threads 3");
    run("convert @a.npy --id shard_row -o @scant.parquet --threads 1 --memory 128m");

    assertThat(Files.mismatch(folder.resolve("list.parquet"), folder.resolve("scant.parquet")))
        .isNegative();
    python(
        """
        a, table, lists = np.load('a.npy'), pq.read_table('table.parquet'), pq.read_table('list.parquet')
        assert pq.read_metadata('table.parquet').num_row_groups == pq.read_metadata('list.parquet').num_row_groups == 2
        assert table['shard_row'].to_pylist() == lists['shard_row'].to_pylist() == list(range(len(a)))
        assert np.array_equal(np.column_stack([c.to_numpy() for c in table.columns[1:]]), a)
        assert np.array_equal(lists['values'].combine_chunks().flatten(), a.ravel())
        """);
  }
}
