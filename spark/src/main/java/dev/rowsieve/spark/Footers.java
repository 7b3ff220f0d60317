package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.table.PandasIndex;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/// What the footers of Parquet files tell that Spark does not.
///
/// @param first the name of the file whose columns the others are held to
/// @param pandasNote the note in which pandas names that file's index, if there is one
/// @param lacks in the order of the files
record Footers(String first, @Nullable String pandasNote, List<Lack> lacks) {
  static final int FILES_A_TASK = 64;

  /// A file with rows, and the `columns` of the first file that it does not have, in lower case.
  record Lack(String file, Set<String> columns) implements Serializable {}

  /// Reads them in one job. Throws if a file is not Parquet.
  static Footers read(SparkSession spark, List<InputFiles.Entry> files) throws IOException {
    var hadoop = new SerializableConfiguration(spark.sessionState().newHadoopConf());
    ParquetMetadata first = footer(files.getFirst(), hadoop.value());
    Set<String> columns = columnsOf(first);
    List<byte[]> others = files.stream().skip(1).map(Wire::encode).toList();
    List<Lack> lacks = new ArrayList<>();
    for (byte[] finding :
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(others, Math.ceilDiv(files.size(), FILES_A_TASK))
            .mapPartitions(some -> findings(some, columns, hadoop.value()).iterator())
            .collect()) {
      Serializable found = Wire.decode(finding, Serializable.class);
      if (found instanceof RowsieveException refusal) {
        throw refusal;
      }
      lacks.add((Lack) found);
    }
    return new Footers(
        files.getFirst().name(),
        first.getFileMetaData().getKeyValueMetaData().get(PandasIndex.KEY),
        lacks);
  }

  /// A [Lack] for each file that is the first of these to lack a column, and at most one refusal.
  /// That is returned, since Spark would log a task that throws, and try it again.
  private static List<byte[]> findings(
      Iterator<byte[]> files, Set<String> columns, Configuration hadoop) throws IOException {
    List<byte[]> findings = new ArrayList<>();
    Set<String> inAll = new HashSet<>(columns);
    try {
      while (files.hasNext()) {
        InputFiles.Entry file = Wire.decode(files.next(), InputFiles.Entry.class);
        ParquetMetadata footer = footer(file, hadoop);
        Set<String> lacking = new HashSet<>(inAll);
        lacking.removeAll(columnsOf(footer));
        if (!lacking.isEmpty()
            && footer.getBlocks().stream().anyMatch(group -> group.getRowCount() > 0)) {
          findings.add(Wire.encode(new Lack(file.name(), lacking)));
          inAll.removeAll(lacking);
        }
      }
    } catch (RowsieveException e) {
      findings.add(Wire.encode(e));
    }
    return findings;
  }

  /// Throws if a file with rows lacks one of these `columns` of the first. Spark would read it as
  /// nulls, so that a whole file would pass for corrupted rows.
  void requireInAll(List<String> columns) {
    for (Lack lack : lacks) {
      for (String column : columns) {
        if (lack.columns.contains(column.toLowerCase(Locale.ROOT))) {
          throw new Place(lack.file)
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

  /// In lower case, since Spark matches them in any.
  private static Set<String> columnsOf(ParquetMetadata footer) {
    return footer.getFileMetaData().getSchema().getFields().stream()
        .map(field -> field.getName().toLowerCase(Locale.ROOT))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static ParquetMetadata footer(InputFiles.Entry file, Configuration hadoop)
      throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file.path(), hadoop))) {
      return reader.getFooter();
    } catch (RuntimeException notParquet) {
      throw new Place(file.name())
          .refusal(
              "this is not Parquet, or it is cut short. Leave it out, or write it again as Parquet.");
    }
  }
}
