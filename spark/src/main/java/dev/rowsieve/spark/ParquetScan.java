package dev.rowsieve.spark;

import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.spark.cluster.MatrixColumns;
import dev.rowsieve.spark.cluster.NamedInput;
import dev.rowsieve.spark.cluster.QueryPlans;
import dev.rowsieve.spark.cluster.RowNumbering;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.Partition;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.types.StructType;

/// Parquet files as one table, whose rows can be numbered in the order of the files.
///
/// @param table has the columns of the first file
/// @param order the partitions of any selection of the table's columns
/// @param bytes of all the files
record ParquetScan(
    Dataset<Row> table,
    ParquetFooters footers,
    List<RowNumbering.OrderedPartition> order,
    long bytes) {

  private record FileSplit(int partition, String file, long start, long length) {}

  /// Throws unless Spark will read every one of the `files`, and each is Parquet.
  static ParquetScan open(SparkSession session, List<InputFiles.DataFile> files)
      throws IOException {
    SparkSession own = sessionFor(session, files.size());
    ParquetFooters footers = ParquetFooters.read(own, files);
    // If Spark skips the first file, say so before it fails to find a schema there.
    List<InputFiles.DataFile> first = files.subList(0, 1);
    List<FileSplit> _ = splits(read(own, first, new StructType().add("any", "int")), first);
    Dataset<Row> table = read(own, files, own.read().parquet(literally(first)).schema());
    List<FileSplit> splits = splits(table, files);
    return new ParquetScan(
        table,
        footers,
        splits.stream()
            .map(
                split ->
                    new RowNumbering.OrderedPartition(split.partition, split.file, split.start > 0))
            .toList(),
        splits.stream().mapToLong(FileSplit::length).sum());
  }

  /// Chooses the columns, and throws if a file lacks one of them.
  MatrixColumns matrix(NamedInput place, ColumnRequest wanted) {
    MatrixColumns matrix =
        MatrixColumns.choose(place, "parquet", table, footers.metadata(), wanted);
    footers.requireInAll(matrix.description().names().used());
    footers.requireInAll(wanted.ids());
    footers.requireInOrder(matrix.description().names().used().getFirst());
    return matrix;
  }

  private static Dataset<Row> read(
      SparkSession session, List<InputFiles.DataFile> files, StructType schema) {
    return session.read().schema(schema).parquet(literally(files));
  }

  /// Returns the files' splits in row order, and throws if a file has none.
  private static List<FileSplit> splits(Dataset<Row> table, List<InputFiles.DataFile> files) {
    Map<Path, List<FilePartition>> byFile = new HashMap<>();
    for (Partition each : QueryPlans.rows(table.select()).partitions()) {
      FilePartition partition = (FilePartition) each;
      byFile.computeIfAbsent(partition.files()[0].toPath(), _ -> new ArrayList<>()).add(partition);
    }
    List<FileSplit> splits = new ArrayList<>();
    for (InputFiles.DataFile file : files) {
      List<FilePartition> partitions = byFile.get(file.path());
      if (partitions == null) {
        throw new NamedInput(file.name())
            .refusal("Spark passes over a file with such a name. Rename it, or leave it out.");
      }
      partitions.sort(Comparator.comparingLong(partition -> partition.files()[0].start()));
      for (FilePartition partition : partitions) {
        PartitionedFile range = partition.files()[0];
        splits.add(new FileSplit(partition.index(), file.name(), range.start(), range.length()));
      }
    }
    return splits;
  }

  /// Returns a session that makes a partition of each split, and leaves no file out.
  private static SparkSession sessionFor(SparkSession session, int fileCount) {
    SparkSession own = session.newSession();
    // Spark packs small splits together, largest first, which no numbering can follow. It does not
    // if opening a file counts for a whole partition.
    String size = session.conf().get("spark.sql.files.maxPartitionBytes");
    own.conf().set("spark.sql.files.maxPartitionBytes", size);
    own.conf().set("spark.sql.files.openCostInBytes", size);
    own.conf().unset("spark.sql.files.maxPartitionNum");
    own.conf().unset("spark.sql.sources.useV1SourceList");
    own.conf().set("spark.sql.files.ignoreCorruptFiles", false);
    own.conf().set("spark.sql.files.ignoreMissingFiles", false);
    // Otherwise it looks up each file in a task of its own.
    own.conf()
        .set(
            "spark.sql.sources.parallelPartitionDiscovery.parallelism",
            Math.ceilDiv(fileCount, ParquetFooters.FILES_A_TASK));
    return own;
  }

  /// Escapes the paths, since Spark reads them as glob patterns.
  private static String[] literally(List<InputFiles.DataFile> files) {
    return files.stream()
        .map(file -> file.path().toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"))
        .toArray(String[]::new);
  }
}
