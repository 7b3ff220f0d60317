package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// `clean` on a partitioned Parquet data set, as pyarrow, polars and DuckDB see its outputs.
class CleanParquetTest {
  /// The shards in rowsieve's order, which is not that of their names as text. All rows of `part-0`
  /// are bad, and `part-3` has none.
  private static final String SHARDS =
      """
      shards = {'day=2/lang=de/part-2.parquet': (0, 700, dict(compression='zstd', row_group_size=150)),
          'day=2/lang=de/part-3.parquet': (700, 700, {}),
          'day=2/lang=de/part-10.parquet': (700, 1300, dict(use_deprecated_int96_timestamps=True)),
          'day=10/lang=en/part-0.parquet': (1300, 1305, dict(compression='gzip')),
          'day=10/lang=en/part-1.parquet': (1305, 2000, dict(compression={'text': 'lz4'}, data_page_version='2.0'))}
      """;

  private static final String WRITE =
      """
      import decimal, os
      rng, n = np.random.default_rng(19), 2000
      bad = rng.random(n) < 0.04
      bad[1300:1305] = True
      vectors = rng.normal(size=(n, 2)) @ rng.normal(size=(2, 12)) + rng.normal(size=(n, 12)) / 20
      vectors[bad] = rng.normal(size=(bad.sum(), 12)) * 50
      maybe = lambda value: None if rng.random() < 0.15 else value
      column = lambda make, kind: pa.array([maybe(make(i)) for i in range(n)], kind)
      table = pa.table({'id': np.arange(n), 'v': pa.FixedSizeListArray.from_arrays(vectors.astype('f4').ravel(), 12),
          'text': column(lambda i: f'naïve {i}\\n' * (i % 4), pa.string()),
          'kind': pa.DictionaryArray.from_arrays(column(lambda i: 1 + i % 3, pa.int32()), ['never', 'z', 'a', 'm'], ordered=True),
          'at': column(lambda i: 17 * 10**17 + i * 10**9, pa.timestamp('ns')),
          'local': column(lambda i: 17 * 10**11 + i, pa.timestamp('ms', 'Asia/Tokyo')),
          'price': column(lambda i: decimal.Decimal(i - 999) / 100, pa.decimal128(22, 2)),
          'author': column(lambda i: {'name': maybe(f'n{i % 9}'), 'posts': maybe([maybe({'tags': [maybe('t')] * k}) for k in range(i % 4)])},
              pa.struct({'name': pa.string(), 'posts': pa.list_(pa.struct({'tags': pa.list_(pa.string())}))})),
          'counts': column(lambda i: [(f'k{k}', maybe([k] * k)) for k in range(i % 3)], pa.map_(pa.string(), pa.list_(pa.int16())))})
      table = table.cast(table.schema.set(0, table.field(0).with_metadata({'unit': 'é'})).with_metadata({'source': 'crawl'}))
      for name, (first, end, options) in shards.items():
          os.makedirs('parts/' + os.path.dirname(name), exist_ok=True)
          pq.write_table(table[first:end], 'parts/' + name, **options)
      np.save('planted.npy', bad)
      """;

  private static final String COMPARE =
      """
      import duckdb, glob, polars as pl
      flagged = np.load('out/flags.npy') != 0
      assert flagged[np.load('planted.npy')].all() and flagged.mean() < 0.06
      codecs = lambda file: {(group.column(i).path_in_schema, group.column(i).compression)
          for group in map(file.metadata.row_group, range(file.num_row_groups)) for i in range(group.num_columns)}
      for folder, taken in ('good', ~flagged), ('bad', flagged):
          assert sorted(glob.glob('**/*.*', root_dir=folder, recursive=True)) == sorted(shards)
          for name, (first, end, _) in shards.items():
              paths, mask = ('parts/' + name, f'{folder}/{name}'), taken[first:end]
              source, copy = map(pq.ParquetFile, paths)
              assert copy.read().equals(source.read().filter(mask), check_metadata=True), paths
              assert copy.schema.equals(source.schema) and copy.metadata.metadata == source.metadata.metadata, paths
              assert codecs(copy) == (codecs(source) if mask.any() else set()), paths
              source, copy = map(pl.read_parquet, paths)
              assert copy.schema == source.schema and copy.equals(source.filter(pl.Series(mask))), paths
              source, copy = (pa.table(duckdb.read_parquet(path)) for path in paths)
              assert copy.equals(source.filter(mask)), paths
          # As one data set, with the keys from the folders' names, and with filters that use the statistics.
          expected = [i for i in np.flatnonzero(taken) if 1400 < i]
          assert pq.read_table(folder, columns=['id'], filters=[('day', '=', 10), ('id', '>', 1400)])['id'].to_pylist() == expected
          assert pl.scan_parquet(folder + '/day=10').filter(pl.col('id') > 1400).select('id').collect()['id'].to_list() == expected
          assert [i for i, in duckdb.sql(f"SELECT id FROM '{folder}/**/*.parquet' WHERE day = 10 AND id > 1400 ORDER BY id").fetchall()] == expected
      assert pq.read_metadata('parts/day=2/lang=de/part-10.parquet').schema.column(4).physical_type == 'INT96'
      assert pq.read_metadata('good/day=10/lang=en/part-0.parquet').num_rows == 0
      """;

  @TempDir Path folder;

  @Test
  void bothOutputsAreWhatEachToolFiltersFromTheInput() throws Exception {
    NumPy.withPyArrow(folder, SHARDS + WRITE);
    Outcome.of(folder, "fit @parts -k 2 -o @out").assertDone();

    Outcome cleaned =
        new ChildJvm(folder, Map.of()).launch("clean out parts -o good --rejected bad -q");

    cleaned.assertDone();
    assertThat(cleaned.err()).isEmpty();
    NumPy.withPyArrow(folder, SHARDS + COMPARE);
  }

  /// A host that only reads may leave the jar out, and Spark has its own version of it.
  @Test
  void onlyWritingLoadsParquetJava() throws Exception {
    NumPy.withPyArrow(folder, SHARDS + WRITE);

    assertThat(loadedBy("fit parts -k 2 -o out")).doesNotContain("parquet-format-structures");
    assertThat(loadedBy("clean out parts -o good"))
        .contains("parquet-format-structures")
        .doesNotContain("org.slf4j.LoggerFactory");
  }

  private String loadedBy(String line) throws Exception {
    new ChildJvm(folder, Map.of("ROWSIEVE_JAVA_OPTS", "-Xlog:class+load:file=loaded::filecount=0"))
        .launch(line)
        .assertDone();
    return Files.readString(folder.resolve("loaded"));
  }
}
