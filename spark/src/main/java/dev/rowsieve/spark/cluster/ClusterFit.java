package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.fit.RemoteFit;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.summary.OutputSummary;
import dev.rowsieve.formats.summary.ResultSummary;
import dev.rowsieve.formats.summary.SparkSummary;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/// One fit on a cluster. The per-row figures stay on the executors until it is closed.
public final class ClusterFit implements AutoCloseable {
  private final MatrixColumns matrix;
  private final JobLog jobLog;
  private final PartitionedMatrix partitions;
  private final MatrixShape shape;
  private final RemoteFit fit;

  /// Fits a `matrix` that is a [scan][QueryPlans#isScan]. Given the number of partitions, `order`
  /// lists them in row order. `warn` gets each warning once, as soon as it is known.
  public ClusterFit(
      MatrixColumns matrix,
      IntFunction<List<RowNumbering.OrderedPartition>> order,
      FitOptions options,
      Consumer<String> warn)
      throws IOException {
    this.matrix = matrix;
    jobLog = new JobLog(matrix.values().sparkSession().sparkContext(), warn);
    try (jobLog) {
      matrix.warnings().forEach(jobLog::warn);
      jobLog.begin("count");
      // Spark splits files by the number of executors, so no job may run between these two plans.
      JavaRDD<InternalRow> values = QueryPlans.rows(matrix.values());
      List<Long> rowCounts = QueryPlans.rowCounts(matrix.values());
      RowNumbering numbering = RowNumbering.of(order.apply(rowCounts.size()), rowCounts);
      partitions = new PartitionedMatrix(matrix, values, numbering);
      shape =
          new MatrixShape(
              numbering.rowCount(),
              matrix.description().columnCount(),
              matrix.decoder().precision(),
              false);
      GapRule untreated = new GapRule(Missing.FLAG, new double[0]);
      try {
        fit =
            RemoteFit.of(
                new ClusterSite(partitions, shape, untreated, jobLog),
                options,
                Resources.defaults());
      } catch (Throwable e) {
        partitions.close();
        RowsieveException refusal = SparkFailures.in(e);
        if (refusal != null) {
          throw placed(refusal, numbering);
        }
        throw e;
      }
    }
  }

  /// Says which file or partition, row and column a refusal is about.
  private RowsieveException placed(RowsieveException refusal, RowNumbering numbering) {
    String place = matrix.place().name();
    String finding = String.valueOf(refusal.getMessage());
    if (refusal.getCause() instanceof GapRule.GapFound gap) {
      List<String> names = matrix.description().columnNames();
      String row = "";
      if (gap.row() >= 0) {
        PartitionRange range = numbering.rangeOf(gap.row());
        place = range.source();
        row = "row " + range.inSource(gap.row());
      }
      finding =
          gap.finding(
              row,
              names.isEmpty()
                  ? gap.column() + " of " + Quoted.of(matrix.encoding().column())
                  : Quoted.of(names.get(gap.column())));
    } else if (refusal.place().isPresent() || refusal.kind() == RowsieveException.Kind.RESOURCE) {
      return refusal;
    }
    return new RowsieveException(refusal.kind(), place, finding, refusal);
  }

  public Model model() {
    return fit.model();
  }

  public PartitionedMatrix partitions() {
    return partitions;
  }

  /// Makes sure that [#partitions] holds every row's figures, and returns the gate that judges
  /// them.
  public Gate judge() throws IOException {
    try (jobLog) {
      return fit.judge();
    }
  }

  /// Every argument is null for the estimator. Coordinates take one more pass.
  public SparkSummary summary(
      @Nullable Long bytes,
      @Nullable List<String> filesSkipped,
      @Nullable OutputSummary output,
      @Nullable List<String> command) {
    FitSummary found = fit.summary();
    Description whole = matrix.description().withRowCount(shape.rowCount());
    int sampledRows = found.reads().sampledRows();
    long rowsRead = jobLog.passes() * shape.rowCount() + sampledRows;
    long rowBytes = (long) shape.columnCount() * shape.precision().bytes();
    FitSummary.InputReads reads =
        new FitSummary.InputReads(
            found.reads().passes() + (output != null && output.coordinates() ? 1 : 0),
            Math.multiplyExact(rowsRead, rowBytes),
            sampledRows,
            jobLog.kernels());
    found.warnings().forEach(jobLog::warn);
    return new SparkSummary(
        ResultSummary.VERSION,
        new SparkSummary.SparkInput(whole.summary(matrix.place().name(), bytes), filesSkipped),
        found.with(reads, jobLog.warnings(), found.timings()),
        new SparkSummary.SparkRun(
            matrix.values().sparkSession().version(),
            partitions.numbering().ranges().size(),
            jobLog.jobs()),
        output,
        command);
  }

  @Override
  public void close() {
    partitions.close();
  }
}
