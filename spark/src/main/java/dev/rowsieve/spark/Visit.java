package dev.rowsieve.spark;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.pass.Job;
import dev.rowsieve.engine.pass.Measures;
import dev.rowsieve.engine.pass.Pass;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.Shard;
import dev.rowsieve.engine.pass.Workers;
import java.io.IOException;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/// What one task has of its partition, on the executor. It runs one of the engine's jobs.
record Visit(
    Span span, PartitionRows.Form form, @Nullable PartitionRows rows, @Nullable Measured measured) {
  /// Spark already runs a task on each core.
  private static final Workers THIS_THREAD = new Workers(Resources.defaults().withThreads(1));

  Visit withRows(Iterator<InternalRow> values) {
    return new Visit(span, form, new PartitionRows(form, span, values), measured);
  }

  Visit withFigures(byte[] block) {
    return new Visit(span, form, rows, new Measured(block));
  }

  /// Runs a job that stores no figures.
  Reply run(Job<?> job, Gaps gaps) throws IOException {
    Reply reply = run(job, gaps, measured == null ? null : measured.figures());
    if (rows != null && measured != null) {
      rows.requireSameAs(measured.checksum());
    }
    return reply;
  }

  /// Runs the pass that makes the figures.
  Measured measure(Pass pass, Gaps gaps) throws IOException {
    int count = span.rowCount();
    Measures figures =
        new Measures(new double[count], new double[pass.figuresMade() > 1 ? count : 0]);
    Reply reply = run(pass, gaps, figures);
    return Measured.of(requireNonNull(rows).finish(), figures, Wire.encode(reply));
  }

  private Reply run(Job<?> job, Gaps gaps, @Nullable Measures figures) throws IOException {
    WarmUp.ensure(form.decoder().precision());
    Shard shard =
        new Shard(
            span.firstRow(),
            span.endRow(),
            rows,
            figures == null ? null : RowFigures.of(figures, span.firstRow()));
    try {
      return Reply.of(job.run(THIS_THREAD, shard.treated(gaps)), form.decoder().precision());
    } catch (RowsieveException e) {
      throw Refusal.withoutStack(e);
    }
  }
}
