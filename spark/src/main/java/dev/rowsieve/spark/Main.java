package dev.rowsieve.spark;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.command.ExitCode;
import dev.rowsieve.formats.command.Syntax;
import dev.rowsieve.formats.summary.Json;
import dev.rowsieve.formats.summary.SparkSummary;
import dev.rowsieve.spark.cluster.NamedInput;
import dev.rowsieve.spark.cluster.SparkFailures;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.ParameterException;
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
    return OptionNames.asFlags(() -> attempt(words, spark, out, err));
  }

  private static ExitCode attempt(
      List<String> words, Supplier<SparkSession> spark, PrintStream out, PrintStream err) {
    NamedInput input = new NamedInput("the input");
    try {
      SparkCall call = new SparkCall();
      if (call.syntax.parse(words.toArray(String[]::new)).isUsageHelpRequested()) {
        out.print(Syntax.help(call.syntax.spec()));
        return ExitCode.DONE;
      }
      input = new NamedInput(call.inputs.value().getFirst());
      FitOptions options = call.fitFlags.options();
      if (options.cells()) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            "Spark writes no cells.csv. Pass --mend or leave out --cells, and list the cells with rowsieve apply --cells.");
      }
      SparkSummary summary =
          new FileFit(call, options, words)
              .run(spark.get(), warning -> err.println("rowsieve: warning: " + warning));
      out.print(
          call.json.orElse(false)
              ? Json.text(summary)
              : ResultText.of(summary, call.output.value()));
      return ExitCode.DONE;
    } catch (ParameterException e) {
      err.println("rowsieve: " + Syntax.explain(e));
      return ExitCode.WRONG_CALL;
    } catch (Exception | OutOfMemoryError e) {
      RowsieveException refusal = SparkFailures.in(e, input);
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
