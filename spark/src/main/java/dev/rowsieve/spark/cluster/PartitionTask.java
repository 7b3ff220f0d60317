package dev.rowsieve.spark.cluster;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.rows.Treatment;
import dev.rowsieve.engine.spill.FigureBlock;
import dev.rowsieve.engine.spill.FigureTable;
import java.io.IOException;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/// Runs one of the engine's jobs on an executor, over the rows and the figures of one partition.
public record PartitionTask(
    PartitionRange range,
    PartitionRows.RowEncoding encoding,
    @Nullable PartitionRows rows,
    @Nullable PartitionFigures measured) {
  /// Spark already runs a task on each core.
  private static final Workers THIS_THREAD = new Workers(Resources.defaults().withThreads(1));

  PartitionTask withRows(Iterator<InternalRow> values) {
    return new PartitionTask(range, encoding, new PartitionRows(encoding, range, values), measured);
  }

  PartitionTask withFigures(byte[] block) {
    return new PartitionTask(range, encoding, rows, new PartitionFigures(block));
  }

  /// Runs a job that stores no figures.
  JobResult run(Job<?> job, Treatment gaps) throws IOException {
    JobResult reply = run(job, gaps, measured == null ? null : measured.figures());
    if (rows != null && measured != null) {
      rows.requireSameAs(measured.checksum());
    }
    return reply;
  }

  /// Runs the pass that makes the figures.
  PartitionFigures measure(Job<?> pass, Treatment gaps) throws IOException {
    FigureBlock figures = FigureBlock.zeros(pass.figuresMade(), range.rowCount());
    JobResult reply = run(pass, gaps, figures);
    return PartitionFigures.of(requireNonNull(rows).finish(), figures, ObjectBytes.encode(reply));
  }

  private JobResult run(Job<?> job, Treatment gaps, @Nullable FigureBlock figures)
      throws IOException {
    WarmUp.ensure(encoding.decoder().precision());
    Shard shard =
        new Shard(
            range.firstRow(),
            range.endRow(),
            rows,
            figures == null ? null : FigureTable.of(figures, range.firstRow()));
    try {
      return JobResult.of(
          job.run(THIS_THREAD, shard.treated(gaps)),
          encoding.decoder().precision(),
          rows == null ? encoding.wrongVectors(range) : rows.wrong());
    } catch (RowsieveException e) {
      throw SparkFailures.withoutStack(e);
    }
  }
}
