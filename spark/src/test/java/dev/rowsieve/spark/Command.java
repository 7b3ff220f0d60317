package dev.rowsieve.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/// Runs the command in this process, on files in a `scratch` folder.
record Command(Path scratch, Supplier<SparkSession> spark) {

  record Ended(int code, String out, String err) {
    /// Returns what was printed.
    String assertDone() {
      assertThat(code).as(err).isZero();
      return out;
    }

    void assertRefused(int expected, String... words) {
      assertThat(err).startsWith("rowsieve: ").hasLineCount(1).contains(words);
      assertThat(code).isEqualTo(expected);
    }
  }

  static Command in(Path scratch) {
    return new Command(scratch, Local::spark);
  }

  /// One whose Spark fails to start.
  static Command withoutSpark() {
    return new Command(
        Path.of(""),
        () -> {
          throw new IllegalStateException("there is no Spark");
        });
  }

  /// `@` stands for the scratch folder.
  Ended run(String call) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code =
        Main.run(
                Arrays.stream(call.split(" "))
                    .map(word -> word.replace("@", scratch + "/"))
                    .toList(),
                spark,
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8))
            .value();
    return new Ended(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  /// One file, in row groups of a few hundred rows.
  void write(Dataset<Row> table, String name) throws IOException {
    Path parts = scratch.resolve("parts");
    table
        .coalesce(1)
        .write()
        .mode("overwrite")
        .option("parquet.block.size", 20_000)
        .parquet(parts.toString());
    Files.createDirectories(scratch.resolve(name).getParent());
    try (Stream<Path> files = Files.list(parts)) {
      Files.move(
          files.filter(file -> file.toString().endsWith(".parquet")).findFirst().orElseThrow(),
          scratch.resolve(name));
    }
  }

  /// Of the folder `result`, in order.
  List<Row> rowsOf(String result) {
    return Local.spark()
        .read()
        .parquet(scratch.resolve(result).resolve("rows.parquet").toString())
        .sort("row")
        .collectAsList();
  }

  static double[] column(List<Row> rows, String name) {
    return rows.stream().mapToDouble(row -> row.<Number>getAs(name).doubleValue()).toArray();
  }
}
