package dev.rowsieve.spark;

import dev.rowsieve.formats.input.NaturalOrder;
import dev.rowsieve.formats.table.Wanted;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.Partition;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/// Parquet files and folders of them, with their rows numbered as the command line does: inputs in
/// the order given, and a folder's files by name.
///
/// @param table has the columns of the first of the `files`
/// @param order the partitions of any selection of the table's columns
record ParquetScan(
    Place place,
    Dataset<Row> table,
    @Nullable String pandasNote,
    List<ParquetFile> files,
    List<Layout.Piece> order,
    long bytes) {
  private record Split(int partition, int input, ParquetFile file, long start, long length) {}

  static ParquetScan open(SparkSession session, List<Folder> inputs) throws IOException {
    requireDistinct(inputs);
    SparkSession own = oneSplitAPartition(session);
    // Given no schema, Spark would take that of any file, and fail in a task on a bad one.
    List<Folder> head = inputs.subList(0, 1);
    ParquetFile first =
        splits(read(own, head, new StructType().add("any", "int")), head).getFirst().file;
    String pandasNote = first.pandasNote(own);
    StructType schema = own.read().parquet(literally(new Path(first.location()))).schema();
    Dataset<Row> table = read(own, inputs, schema);
    List<Split> splits = splits(table, inputs);
    return new ParquetScan(
        new Place(inputs.getFirst().name()),
        table,
        pandasNote,
        splits.stream().map(Split::file).distinct().toList(),
        splits.stream()
            .map(split -> new Layout.Piece(split.partition, split.file.name(), split.start > 0))
            .toList(),
        splits.stream().mapToLong(Split::length).sum());
  }

  /// Chooses the columns, and throws if a file lacks one of them.
  Matrix matrix(Wanted wanted) {
    // The choice reads rows, so a file that is no Parquet must be found before it.
    ParquetFile.requireColumns(table.sparkSession(), files, List.of());
    Matrix matrix = Matrix.choose(place, "parquet", table, pandasNote, wanted);
    ParquetFile.requireColumns(
        table.sparkSession(),
        files,
        Stream.concat(matrix.description().names().used().stream(), wanted.ids().stream())
            .toList());
    return matrix;
  }

  private static void requireDistinct(List<Folder> inputs) throws IOException {
    List<Path> paths = new ArrayList<>();
    for (Folder input : inputs) {
      if (!input.files().exists(input.path())) {
        throw new Place(input.name()).refusal("there is no such file or folder. Check the name.");
      }
      if (paths.stream()
          .anyMatch(path -> within(path, input.path()) || within(input.path(), path))) {
        throw new Place(input.name())
            .wrongOption("another input has these rows too. Name them once.");
      }
      paths.add(input.path());
    }
  }

  private static Dataset<Row> read(SparkSession session, List<Folder> inputs, StructType schema) {
    return session
        .read()
        .schema(schema)
        // Otherwise a folder named day=3 would add a column, and that would pass for data.
        .option("recursiveFileLookup", true)
        .parquet(inputs.stream().map(input -> literally(input.path())).toArray(String[]::new));
  }

  /// In row order. Throws if an input has none.
  private static List<Split> splits(Dataset<Row> table, List<Folder> inputs) {
    List<Split> splits = new ArrayList<>();
    BitSet found = new BitSet();
    for (Partition partition : Plans.rows(table.select()).partitions()) {
      PartitionedFile split = ((FilePartition) partition).files()[0];
      int index = 0;
      while (!within(split.toPath(), inputs.get(index).path())) {
        index++;
      }
      found.set(index);
      Folder input = inputs.get(index);
      String beyond = split.toPath().toString().substring(input.path().toString().length());
      String name = beyond.isEmpty() ? input.name() : input.name().replaceAll("/+$", "") + beyond;
      ParquetFile file = new ParquetFile(name, split.toPath().toUri());
      splits.add(new Split(partition.index(), index, file, split.start(), split.length()));
    }
    if (found.cardinality() < inputs.size()) {
      throw new Place(inputs.get(found.nextClearBit(0)).name())
          .refusal("there is no data here. Check the step that wrote it.");
    }
    splits.sort(
        Comparator.comparingInt(Split::input)
            .thenComparing(split -> split.file.name(), NaturalOrder::compare)
            .thenComparing(split -> split.file.name())
            .thenComparingLong(Split::start));
    return splits;
  }

  /// Spark packs small splits together, largest first, which no numbering can follow. It does not
  /// if opening a file counts for a whole partition.
  private static SparkSession oneSplitAPartition(SparkSession session) {
    SparkSession own = session.newSession();
    String size = session.conf().get("spark.sql.files.maxPartitionBytes");
    own.conf().set("spark.sql.files.maxPartitionBytes", size);
    own.conf().set("spark.sql.files.openCostInBytes", size);
    own.conf().unset("spark.sql.files.maxPartitionNum");
    own.conf().unset("spark.sql.sources.useV1SourceList");
    return own;
  }

  /// Spark takes a name for a pattern.
  private static String literally(Path path) {
    return path.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }

  /// Whether `path` is `folder`, or somewhere in it.
  static boolean within(Path path, Path folder) {
    for (Path above = path; above != null; above = above.getParent()) {
      if (above.equals(folder)) {
        return true;
      }
    }
    return false;
  }
}
