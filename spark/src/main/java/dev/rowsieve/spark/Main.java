package dev.rowsieve.spark;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.formats.result.Tree;
import dev.rowsieve.formats.table.Wanted;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/// For `spark-submit`: from Parquet files to a result folder, as `rowsieve fit`.
public final class Main {
  private static final int DONE = 0;
  private static final int FAILED = 1;
  private static final int WRONG_CALL = 2;
  private static final int BAD_INPUT = 3;
  private static final int RESOURCE = 4;

  private Main() {}

  /// Ends the JVM with the command line's exit code if the fit fails.
  public static void main(String[] words) {
    int code;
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
    if (code != DONE) {
      System.exit(code);
    }
  }

  /// Returns the exit code. A wrong call does not start Spark.
  static int run(
      List<String> words, Supplier<SparkSession> spark, PrintStream out, PrintStream err) {
    if (words.contains("--help") || words.contains("-h")) {
      out.print(Arguments.help());
      return DONE;
    }
    Place input = new Place("the input");
    try {
      Arguments call = new Arguments(words);
      input = new Place(call.inputs().getFirst());
      BareResult result =
          fit(call, words, spark.get(), warning -> err.println("rowsieve: warning: " + warning));
      out.print(call.has("--json") ? result.summaryText() : describe(result.summary(), call));
      return DONE;
    } catch (Exception | OutOfMemoryError e) {
      RowsieveException refusal = Refusal.in(e, input);
      if (refusal == null) {
        err.println("rowsieve: the job failed. Spark's account of it follows.");
        e.printStackTrace(err);
        return FAILED;
      }
      err.println("rowsieve: " + refusal.getMessage());
      return switch (refusal.kind()) {
        case OPTION -> WRONG_CALL;
        case INPUT -> BAD_INPUT;
        case RESOURCE, CANCELLED -> RESOURCE;
      };
    }
  }

  private static BareResult fit(
      Arguments call, List<String> words, SparkSession spark, Consumer<String> warn)
      throws IOException {
    List<Folder> inputs = new ArrayList<>();
    for (String name : call.inputs()) {
      inputs.add(Folder.at(name, spark));
    }
    try (Output output = new Output(Folder.at(call.output(), spark), inputs, call.has("--force"))) {
      ParquetScan input = ParquetScan.open(spark, inputs);
      Matrix matrix = input.matrix(new Wanted(call.select(), call.ids()));
      try (Copy copy = Copy.of(matrix.values(), call.has("--cache"));
          ClusterFit fit =
              new ClusterFit(
                  matrix.readFrom(copy.table()), _ -> input.order(), call.options(), warn)) {
        Gate gate = fit.judge();
        BareResult result = fit.result(input.bytes(), notes(call, words));
        RowTable rows =
            new RowTable(
                result,
                gate,
                call.options().method() == Method.SUBSPACE,
                call.coordinates(),
                call.has("--whiten"));
        output.publish(result, rows.of(fit.partitions(), input.table(), call.ids()));
        return result;
      }
    }
  }

  private static Map<String, Object> notes(Arguments call, List<String> words) {
    Map<String, Object> output = new TreeMap<>();
    output.put("format", "parquet");
    output.put("coordinates", call.coordinates());
    output.put("whiten", call.has("--whiten"));
    Map<String, Object> notes = new LinkedHashMap<>();
    notes.put("output", output);
    notes.put("command", words);
    return notes;
  }

  private static String describe(Tree summary, Arguments call) {
    List<String> reasons = new ArrayList<>();
    Tree byReason = summary.get("flagged_by_reason");
    for (String reason : byReason.keys()) {
      if (byReason.get(reason).count() > 0) {
        reasons.add(byReason.get(reason).count() + " " + reason);
      }
    }
    List<String> used = summary.get("input").get("columns_used").texts();
    return """
    Input     %d rows of %d columns, from %s%s
    Flagged   %d rows%s
    Model     rank %d, method %s
    Run       %d partitions, %d passes, kernels: %s
    Result    %s, with every row's verdict in %s
    """
        .formatted(
            summary.get("rows").count(),
            summary.get("columns").count(),
            String.join(", ", used.subList(0, Math.min(used.size(), 12))),
            used.size() > 12 ? " and " + (used.size() - 12) + " more" : "",
            summary.get("rows_flagged").count(),
            reasons.isEmpty() ? "" : ": " + String.join(", ", reasons),
            summary.get("rank").count(),
            summary.get("method").text(),
            summary.get("spark").get("partitions").count(),
            summary.get("passes").count(),
            summary.get("kernels").text(),
            call.output(),
            Output.ROWS);
  }
}
