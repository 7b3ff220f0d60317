package dev.rowsieve.spark;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.formats.result.Tree;
import dev.rowsieve.formats.table.Wanted;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/// The command's work: from Parquet files to a result folder.
///
/// @param words what `call` was parsed from
record FileFit(Arguments call, List<String> words) {

  /// Returns what it has written. `warn` hears each warning as soon as it is known.
  BareResult run(SparkSession spark, Consumer<String> warn) throws IOException {
    List<Folder> inputs = new ArrayList<>();
    for (String name : call.inputs()) {
      inputs.add(Folder.at(name, spark));
    }
    try (Output output = new Output(Folder.at(call.output(), spark), inputs, call.has("--force"))) {
      InputFiles files = InputFiles.of(inputs);
      ParquetScan scan = ParquetScan.open(spark, files.entries());
      Matrix matrix =
          scan.matrix(new Place(call.inputs().getFirst()), new Wanted(call.select(), call.ids()));
      try (Copy copy = Copy.of(matrix.values(), call.has("--cache"));
          ClusterFit fit =
              new ClusterFit(
                  matrix.readFrom(copy.table()), _ -> scan.order(), call.options(), warn)) {
        Gate gate = fit.judge();
        Map<String, @Nullable Object> input = fit.input();
        input.put("bytes", scan.bytes());
        input.put("files_skipped", files.skipped());
        BareResult result = BareResult.of(fit.model(), input, summary(fit));
        RowTable rows =
            new RowTable(
                result,
                gate,
                call.options().method() == Method.SUBSPACE,
                call.coordinates(),
                call.has("--whiten"));
        output.publish(result, rows.of(fit.partitions(), scan.table(), call.ids()));
        return result;
      }
    }
  }

  private Map<String, @Nullable Object> summary(ClusterFit fit) {
    Map<String, @Nullable Object> summary = fit.summary();
    if (call.coordinates()) {
      summary.put("passes", new Tree(summary).get("passes").count() + 1);
    }
    Map<String, Object> output = new TreeMap<>();
    output.put("format", "parquet");
    output.put("coordinates", call.coordinates());
    output.put("whiten", call.has("--whiten"));
    summary.put("output", output);
    summary.put("command", words);
    return summary;
  }
}
