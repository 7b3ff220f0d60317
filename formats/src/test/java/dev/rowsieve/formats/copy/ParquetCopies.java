package dev.rowsieve.formats.copy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.parquet.ParquetFile;
import dev.rowsieve.formats.parquet.ParquetFormat;
import dev.rowsieve.testing.NumPy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// Copies Parquet files, and has pyarrow, polars and DuckDB compare each copy with their own
/// filter.
final class ParquetCopies {
  static final Resources AMPLE = Resources.defaults().withThreads(4);
  static final Resources SCANT = Resources.defaults().withThreads(1).withMemory(32 << 20);

  /// Prints how many copies each of the three has compared. polars and DuckDB are excused only for
  /// an input that they cannot read.
  private static final String COMPARE =
      """
      import duckdb, polars as pl, pyarrow.compute as pc
      def same(a, b):
          # NaN differs from itself, but its text does not.
          return a.equals(b) or a.to_string(preview_cols=0) == b.to_string(preview_cols=0) and all(
              x.equals(y) or 'nan' in repr(x.to_pylist()) == repr(y.to_pylist()) for x, y in zip(a.columns, b.columns))
      def chunks(group):
          return [group.column(i) for i in range(group.num_columns)]
      def value_counts(array):
          if isinstance(array, pa.ExtensionArray):
              return value_counts(array.storage)
          if not pa.types.is_nested(array.type):
              return [len(array) - array.null_count]
          parts = array.flatten() if pa.types.is_struct(array.type) else [array.values if pa.types.is_map(array.type) else array.flatten()]
          return [count for part in parts for count in value_counts(part)]
      def check_statistics(copy, index):
          table, group = copy.read_row_group(index), copy.metadata.row_group(index)
          counts = [count for column in table.columns for count in value_counts(column.combine_chunks())]
          rewritten = pa.BufferOutputStream()
          pq.write_table(table, rewritten, row_group_size=1 << 30, store_schema=False, use_dictionary=False)
          for count, ours, theirs in zip(counts, chunks(group), chunks(pq.read_metadata(rewritten.getvalue()).row_group(0)), strict=True):
              a, b = ours.statistics, theirs.statistics
              if a is not None and b is not None:
                  assert a.null_count == ours.num_values - count, ours
                  if a.has_min_max and b.has_min_max:
                      raw = ours.physical_type == theirs.physical_type != 'FIXED_LEN_BYTE_ARRAY' and a.converted_type != 'DECIMAL'
                      bounds = lambda s: repr((s.min_raw, s.max_raw) if raw else (s.min, s.max))
                      assert bounds(a) == bounds(b), (ours, theirs)
                  elif b.has_min_max and ours.physical_type != 'INT96' and a.converted_type != 'INTERVAL':
                      assert 'nan' in repr(table.to_pylist()), ours
      def check_layout(source, copy, mask):
          groups = [source.metadata.row_group(i) for i in range(source.num_row_groups)]
          counts = [part.sum() for part in np.split(mask, np.cumsum([g.num_rows for g in groups]))]
          kept = [(group, count) for group, count in zip(groups, counts) if count]
          assert copy.num_row_groups == len(kept)
          for index, (before, count) in enumerate(kept):
              after = copy.metadata.row_group(index)
              assert (after.num_rows, after.sorting_columns) == (count, before.sorting_columns)
              for old, new in zip(chunks(before), chunks(after)):
                  assert (new.compression, new.path_in_schema) == (old.compression, old.path_in_schema)
                  for kind in 'DICTIONARY', 'SPLIT':
                      had, has = [kind in str(c.encodings) or kind == 'DICTIONARY' and c.has_dictionary_page for c in (old, new)]
                      empty = new.statistics is None or new.statistics.null_count == new.num_values
                      mixed = {'SPLIT', 'DICTIONARY'} <= {e.split('_')[-1] for e in old.encodings}
                      # Impala names a dictionary for booleans, which never have one.
                      assert had == has or had and (empty or mixed or old.physical_type == 'BOOLEAN'), (old, new)
              check_statistics(copy, index)
      def with_pyarrow(path, name, mask):
          source, copy = pq.ParquetFile(path), pq.ParquetFile(name, page_checksum_verification=True)
          expected, found = source.read().filter(mask), copy.read()
          found.validate(full=True)
          assert found.schema.equals(expected.schema, check_metadata=True)
          assert copy.metadata.metadata == source.metadata.metadata
          assert str(copy.schema).split('\\n', 1)[1] == str(source.schema).split('\\n', 1)[1]
          assert same(found, expected)
          check_layout(source, copy, mask)
          return True
      def readable(read, path):
          try:
              return read(path)
          except (Exception, pl.exceptions.PanicException):
              return None
      def with_polars(path, name, mask):
          if (source := readable(pl.read_parquet, path)) is not None:
              found = pl.read_parquet(name)
              assert found.schema == source.schema and found.equals(source.filter(pl.Series(mask)))
          return source is not None
      def with_duckdb(path, name, mask):
          read = lambda p: pa.table(duckdb.read_parquet(p, hive_partitioning=False))
          if (source := readable(read, path)) is not None:
              assert same(read(name), source.filter(mask))
          return source is not None
      compared = np.zeros(3, int)
      for line in open('copies'):
          name, path = line.rstrip('\\n').split(' ', 1)
          mask = np.fromfile(name + '.mask', bool)
          try:
              compared += [tool(path, name, mask) for tool in (with_pyarrow, with_polars, with_duckdb)]
          except BaseException:
              print('in', line, flush=True)
              raise
      print(*compared, sep='\\n')
      """;

  private static final double[] SHARES = {0.97, 0.5, 0.03, 0.9, 0, 1};

  private ParquetCopies() {}

  static RowCopy prepare(Path file) {
    return new ParquetFormat()
        .copy(FileSource.of(file, InputOptions.DEFAULTS.io()), InputOptions.DEFAULTS);
  }

  static long rowCount(Path file) {
    try (ParquetFile open = ParquetFile.open(FileSource.of(file, InputOptions.DEFAULTS.io()))) {
      return open.rowCount();
    }
  }

  /// Its progress must rise to the number of rows.
  static byte[] copy(Path file, RowChoice rows, Resources resources) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Long> passed = new ArrayList<>();
    prepare(file).write(rows, out, ReadContext.quiet(resources, NumberType.FLOAT64), passed::add);
    assertThat(passed).isSorted().endsWith(rows.rowCount());
    return out.toByteArray();
  }

  /// Makes `each` copies of every file, with seeded choices of rows, and asserts that they are
  /// right and do not depend on the memory or the threads. Returns the lesser of the numbers of
  /// copies that polars and DuckDB have compared.
  static int assertCopied(Path folder, List<Path> files, int each) throws Exception {
    List<String> lines = new ArrayList<>();
    for (Path file : files) {
      for (int turn = 0; turn < each; turn++) {
        int seed = lines.size();
        Choice rows = Choice.seeded(rowCount(file), SHARES[seed % SHARES.length], seed);
        byte[] copy = copy(file, rows, AMPLE);
        assertThat(copy(file, rows, SCANT)).as("%s", file).isEqualTo(copy);
        byte[] mask = new byte[(int) rows.rowCount()];
        for (int row = 0; row < mask.length; row++) {
          mask[row] = (byte) (rows.takes(row) ? 1 : 0);
        }
        Files.write(folder.resolve("copy" + seed), copy);
        Files.write(folder.resolve("copy" + seed + ".mask"), mask);
        lines.add("copy" + seed + " " + file.toAbsolutePath());
      }
    }
    Files.write(folder.resolve("copies"), lines);
    List<String> printed = NumPy.withPyArrow(folder, COMPARE);
    List<Integer> counts =
        printed.subList(printed.size() - 3, printed.size()).stream().map(Integer::valueOf).toList();
    assertThat(counts.getFirst()).isEqualTo(lines.size());
    return Math.min(counts.get(1), counts.get(2));
  }
}
