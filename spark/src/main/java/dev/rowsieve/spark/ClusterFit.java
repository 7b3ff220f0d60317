package dev.rowsieve.spark;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.fit.RemoteFit;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.pass.Shape;
import dev.rowsieve.formats.result.Tree;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/// The life of one fit on a cluster. The per-row figures stay on the executors until it is closed.
final class ClusterFit implements AutoCloseable {
  private final Matrix matrix;
  private final Logbook logbook;
  private final Partitions partitions;
  private final Shape shape;
  private final RemoteFit fit;

  /// Fits a `matrix` that is a [scan][Plans#isScan]. `order` puts so many partitions in row order.
  /// `warn` hears each warning once, as soon as it is known.
  ClusterFit(
      Matrix matrix,
      IntFunction<List<Layout.Piece>> order,
      FitOptions options,
      Consumer<String> warn)
      throws IOException {
    this.matrix = matrix;
    logbook = new Logbook(matrix.values().sparkSession().sparkContext(), warn);
    try (logbook) {
      logbook.begin("count");
      // Spark splits files by the number of executors, so no job may run between these two plans.
      JavaRDD<InternalRow> values = Plans.rows(matrix.values());
      List<Long> rowCounts = Plans.rowCounts(matrix.values());
      Layout layout = Layout.of(order.apply(rowCounts.size()), rowCounts);
      partitions = new Partitions(matrix, values, layout);
      shape =
          new Shape(
              layout.rowCount(), matrix.description().columnCount(), matrix.decoder().precision());
      Gaps untreated = new Gaps(Missing.FLAG, new double[0]);
      try {
        fit =
            RemoteFit.of(
                new ClusterSite(partitions, shape, untreated, logbook),
                options,
                Resources.defaults());
      } catch (Throwable e) {
        partitions.close();
        RowsieveException refusal = Refusal.in(e);
        if (refusal != null) {
          throw placed(refusal, layout);
        }
        throw e;
      }
    }
  }

  /// Says which file or partition, row and column a refusal is about.
  private RowsieveException placed(RowsieveException refusal, Layout layout) {
    String place = matrix.place().name();
    String finding = String.valueOf(refusal.getMessage());
    if (refusal.getCause() instanceof Gaps.Found gap) {
      List<String> names = matrix.description().columnNames();
      String row = "";
      if (gap.row() >= 0) {
        Span span = layout.spanOf(gap.row());
        place = span.source();
        row = "row " + span.inSource(gap.row());
      }
      finding =
          gap.finding(
              row,
              names.isEmpty()
                  ? gap.column() + " of " + Quoted.of(matrix.form().column())
                  : Quoted.of(names.get(gap.column())));
    } else if (refusal.place().isPresent() || refusal.kind() == RowsieveException.Kind.RESOURCE) {
      return refusal;
    }
    return new RowsieveException(refusal.kind(), place, finding, refusal);
  }

  Model model() {
    return fit.model();
  }

  Partitions partitions() {
    return partitions;
  }

  /// What judges the figures that [#partitions] then holds.
  Gate judge() throws IOException {
    try (logbook) {
      return fit.judge();
    }
  }

  /// The summary's `input`, with an unknown size. The caller may add to it.
  Map<String, @Nullable Object> input() {
    Map<String, @Nullable Object> input =
        matrix.description().withRowCount(shape.rowCount()).summary(matrix.place().name(), 0);
    input.put("bytes", null);
    return input;
  }

  /// The rest of the summary. The caller may add to it.
  Map<String, @Nullable Object> summary() {
    Map<String, @Nullable Object> summary = new LinkedHashMap<>(fit.summary(0));
    Tree found = new Tree(summary);
    long rowsRead = logbook.passes() * shape.rowCount() + found.get("sampled_rows").count();
    long rowBytes = (long) shape.columnCount() * shape.precision().bytes();
    summary.put("bytes_read", Math.multiplyExact(rowsRead, rowBytes));
    found.get("warnings").texts().forEach(logbook::warn);
    summary.put("warnings", logbook.warnings());
    summary.put("kernels", logbook.kernels());
    Map<String, Object> spark = new LinkedHashMap<>();
    spark.put("version", matrix.values().sparkSession().version());
    spark.put("partitions", partitions.layout().spans().size());
    spark.put("jobs", logbook.jobs());
    summary.put("spark", spark);
    return summary;
  }

  @Override
  public void close() {
    partitions.close();
  }
}
