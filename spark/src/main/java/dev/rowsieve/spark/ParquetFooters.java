package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.arrow.StoredSchema;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.spark.cluster.NamedInput;
import dev.rowsieve.spark.cluster.ObjectBytes;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/// The facts in the footers of Parquet files that Spark does not report.
///
/// @param first the name of the file whose columns the other files must have
/// @param metadata that file's, in which its writer notes what the columns stand for
/// @param missingColumns in the order of the files
record ParquetFooters(
    String first,
    Map<String, String> metadata,
    List<MissingColumns> missingColumns,
    List<PermutedColumns> permutedColumns) {
  static final int FILES_A_TASK = 64;

  /// A file with rows, and the `columns` of the first file that it does not have, in lower case.
  record MissingColumns(String file, Set<String> columns) implements Serializable {}

  /// A file with `columns` of permuted tensors, which Spark would read in their stored order.
  record PermutedColumns(String file, Set<String> columns) implements Serializable {}

  /// Reads the footers in one job. Throws if a file is not Parquet.
  static ParquetFooters read(SparkSession spark, List<InputFiles.DataFile> files)
      throws IOException {
    var hadoop = new SerializableConfiguration(spark.sessionState().newHadoopConf());
    ParquetMetadata first = footer(files.getFirst(), hadoop.value());
    Set<String> columns = columnsOf(first);
    List<byte[]> others = files.stream().skip(1).map(ObjectBytes::encode).toList();
    List<MissingColumns> missingColumns = new ArrayList<>();
    List<PermutedColumns> permutedColumns =
        new ArrayList<>(List.of(permuted(files.getFirst(), first)));
    for (byte[] finding :
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(others, Math.ceilDiv(files.size(), FILES_A_TASK))
            .mapPartitions(some -> findings(some, columns, hadoop.value()).iterator())
            .collect()) {
      Serializable found = ObjectBytes.decode(finding, Serializable.class);
      if (found instanceof RowsieveException refusal) {
        throw refusal;
      }
      if (found instanceof PermutedColumns permuted) {
        permutedColumns.add(permuted);
      } else {
        missingColumns.add((MissingColumns) found);
      }
    }
    return new ParquetFooters(
        files.getFirst().name(),
        first.getFileMetaData().getKeyValueMetaData(),
        missingColumns,
        permutedColumns);
  }

  /// Returns the [MissingColumns] of each file that is the first of these to lack a column, any
  /// [PermutedColumns], and at most one refusal. The refusal is not thrown, since Spark would log a
  /// task that throws, and try it again.
  private static List<byte[]> findings(
      Iterator<byte[]> files, Set<String> columns, Configuration hadoop) throws IOException {
    List<byte[]> findings = new ArrayList<>();
    Set<String> inAll = new HashSet<>(columns);
    try {
      while (files.hasNext()) {
        InputFiles.DataFile file = ObjectBytes.decode(files.next(), InputFiles.DataFile.class);
        ParquetMetadata footer = footer(file, hadoop);
        PermutedColumns permuted = permuted(file, footer);
        if (!permuted.columns.isEmpty()) {
          findings.add(ObjectBytes.encode(permuted));
        }
        Set<String> lacking = new HashSet<>(inAll);
        lacking.removeAll(columnsOf(footer));
        if (!lacking.isEmpty()
            && footer.getBlocks().stream().anyMatch(group -> group.getRowCount() > 0)) {
          findings.add(ObjectBytes.encode(new MissingColumns(file.name(), lacking)));
          inAll.removeAll(lacking);
        }
      }
    } catch (RowsieveException e) {
      findings.add(ObjectBytes.encode(e));
    }
    return findings;
  }

  /// Throws if a file with rows lacks one of these `columns` of the first. Spark would read it as
  /// nulls, so that a whole file would pass for corrupted rows.
  void requireInAll(List<String> columns) {
    for (MissingColumns lack : missingColumns) {
      for (String column : columns) {
        if (lack.columns.contains(column.toLowerCase(Locale.ROOT))) {
          throw new NamedInput(lack.file)
              .refusal(
                  "the column "
                      + Quoted.of(column)
                      + " is missing here, but is in "
                      + first
                      + ". Leave this file out, or name columns that all files have.");
        }
      }
    }
  }

  /// Throws if a file holds permuted tensors in this column.
  void requireInOrder(String column) {
    for (PermutedColumns permuted : permutedColumns) {
      if (permuted.columns.contains(column)) {
        throw new NamedInput(permuted.file)
            .refusal(
                "the tensors in "
                    + Quoted.of(column)
                    + " are permuted, which Spark does not undo. Write them in their logical order, or use rowsieve fit.");
      }
    }
  }

  private static PermutedColumns permuted(InputFiles.DataFile file, ParquetMetadata footer) {
    return new PermutedColumns(
        file.name(),
        StoredSchema.permutedColumns(
            new NamedInput(file.name()), footer.getFileMetaData().getKeyValueMetaData()::get));
  }

  /// Returns the names in lower case, since Spark ignores their case.
  private static Set<String> columnsOf(ParquetMetadata footer) {
    Set<String> names = new HashSet<>();
    addNames("", footer.getFileMetaData().getSchema(), names);
    return Set.copyOf(names);
  }

  /// Adds the fields of structs too, by their paths.
  private static void addNames(String prefix, GroupType struct, Set<String> names) {
    for (Type field : struct.getFields()) {
      String name = prefix + field.getName().toLowerCase(Locale.ROOT);
      names.add(name);
      if (!field.isPrimitive() && field.getLogicalTypeAnnotation() == null) {
        addNames(name + ".", field.asGroupType(), names);
      }
    }
  }

  private static ParquetMetadata footer(InputFiles.DataFile file, Configuration hadoop)
      throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file.path(), hadoop))) {
      return reader.getFooter();
    } catch (RuntimeException notParquet) {
      throw new NamedInput(file.name())
          .refusal(
              "this is not Parquet, or it is cut short. Leave it out, or write it again as Parquet.");
    }
  }
}
