package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.command.ExitCode;
import dev.rowsieve.formats.result.BareResult;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/// For `spark-submit`: from Parquet files to a result folder, as `rowsieve fit`.
public final class Main {

  private Main() {}

  /// Ends the JVM with the command line's exit code if the fit fails.
  public static void main(String[] words) {
    ExitCode code;
    try {
      code =
          run(
              List.of(words),
              () -> SparkSession.builder().appName("rowsieve").getOrCreate(),
              System.out,
              System.err);
    } finally {
      Option<SparkSession> started = SparkSession.getDefaultSession();
      if (started.isDefined()) {
        started.get().stop();
      }
    }
    // YARN takes any exit for a failure.
    if (code != ExitCode.DONE) {
      System.exit(code.value());
    }
  }

  /// A wrong call does not start Spark.
  static ExitCode run(
      List<String> words, Supplier<SparkSession> spark, PrintStream out, PrintStream err) {
    if (words.contains("--help") || words.contains("-h")) {
      out.print(Arguments.help());
      return ExitCode.DONE;
    }
    Place input = new Place("the input");
    try {
      Arguments call = new Arguments(words);
      input = new Place(call.inputs().getFirst());
      BareResult result =
          new FileFit(call, words)
              .run(spark.get(), warning -> err.println("rowsieve: warning: " + warning));
      out.print(
          call.has("--json")
              ? result.summaryText()
              : ResultText.of(result.summary(), call.output()));
      return ExitCode.DONE;
    } catch (Exception | OutOfMemoryError e) {
      RowsieveException refusal = Refusal.in(e, input);
      if (refusal == null) {
        err.println("rowsieve: the job failed. Spark's account of it follows.");
        e.printStackTrace(err);
        return ExitCode.BUG;
      }
      err.println("rowsieve: " + refusal.getMessage());
      return ExitCode.of(refusal.kind());
    }
  }
}
