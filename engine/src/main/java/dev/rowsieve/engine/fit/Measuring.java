package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.model.Draw;
import dev.rowsieve.engine.pass.Bookmark;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gauge;
import dev.rowsieve.engine.pass.MeasurePass;
import dev.rowsieve.engine.pass.Pass;
import dev.rowsieve.engine.pass.Shard;
import dev.rowsieve.engine.pass.SparseRows;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.sketch.NormSketch;
import dev.rowsieve.engine.sketch.SketchPlan;
import java.io.IOException;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/// The first pass, as a job.
final class Measuring implements Pass {
  private static final long serialVersionUID = 1;

  private final Frame frame;
  private final SketchPlan plan;
  private final long seed;
  private final @Nullable Subspace subspace;
  private final @Nullable Gate provisional;

  /// It is in native memory, so another process draws it again from the plan and the seed.
  private final transient @Nullable NormSketch drawn;

  Measuring(
      Frame frame,
      SketchPlan plan,
      long seed,
      @Nullable NormSketch drawn,
      @Nullable Subspace subspace,
      @Nullable Gate provisional) {
    this.frame = frame;
    this.plan = plan;
    this.seed = seed;
    this.drawn = drawn;
    this.subspace = subspace;
    this.provisional = provisional;
  }

  /// The sketch that the pass takes. Of sparse rows, exact norms cost less than any.
  static SketchPlan plan(FitOptions options, RowSource rows) {
    boolean isFree = options.sketch() == SketchFamily.AUTO && options.sketchSize().isEmpty();
    return isFree && SparseRows.ifFaster(rows) != null
        ? new SketchPlan(SketchFamily.EXACT, rows.columnCount(), options.epsilon())
        : SketchPlan.choose(options, rows.rowCount(), rows.columnCount());
  }

  @Override
  public Needs needs() {
    return Needs.ROWS;
  }

  @Override
  public int figuresMade() {
    return subspace != null && subspace.rank() > 0 ? 2 : 1;
  }

  @Override
  public void advance(Workers workers, Shard shard, Bookmark bookmark) throws IOException {
    RowSource rows = shard.rows();
    try (Arena arena = Arena.ofConfined()) {
      NormSketch sketch =
          drawn != null
              ? drawn
              : plan.draw(
                  Kernels.best(rows.precision()),
                  arena,
                  rows.columnCount(),
                  Draw.SKETCH.from(seed));
      MeasurePass.run(
          workers,
          rows,
          new Gauge(frame, sketch, subspace),
          provisional,
          shard.figures(),
          bookmark);
    }
  }
}
