package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.embed.Results;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("jar")
class SubmitTest {
  /// In a process of its own, so nothing but the jar and Spark is on the class path.
  @Test
  void jarFitsParquetAndWarnsOfScalarExecutors(@TempDir Path scratch) throws Exception {
    double[][] rows = Local.rows(Recipe.of(600, 8, 2));
    Path input = scratch.resolve("rows");
    Local.table(rows, Local.FLOATS, 1).write().parquet(input.toString());
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // What bin/spark-submit starts.
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", Installation.home() + "/jars/*"));
    command.addAll(List.of("org.apache.spark.deploy.SparkSubmit", "--master", "local[2]"));
    Local.LOOPBACK.forEach((key, value) -> command.addAll(List.of("--conf", key + "=" + value)));
    command.addAll(List.of(Installation.JAR.toString(), "rows", "-k", "2", "-o", "out", "--json"));
    command.addAll(List.of("--method", "norm"));

    Process submit =
        new ProcessBuilder(command)
            .directory(scratch.toFile())
            .redirectOutput(scratch.resolve("printed").toFile())
            .redirectError(scratch.resolve("log").toFile())
            .start();
    try {
      assertThat(submit.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      submit.destroyForcibly();
    }

    String log = Files.readString(scratch.resolve("log"));
    assertThat(submit.exitValue()).as(log).isZero();
    assertThat(log)
        .contains("rowsieve: warning: Executors run the slower scalar kernels, because Java's");
    assertThat(Oracle.json(Files.readString(scratch.resolve("printed"))).get("kernels").asText())
        .isEqualTo("scalar float32");
    Oracle.of(rows, Precision.FLOAT32, FitOptions.builder().rank(2).method(Method.NORM))
        .assertSameValuesAs(Results.load(scratch.resolve("out")));
  }
}
