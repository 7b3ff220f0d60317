package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.detect.meter.RowGeometry;
import org.jspecify.annotations.Nullable;

/// The residual to the power 2/3, by which a model of format version 1 judges rows. No new fit has
/// it.
record MisfitFigure() implements Figure {
  @Override
  public String name() {
    return "misfits";
  }

  @Override
  public boolean isUsedBy(Method method) {
    return false;
  }

  @Override
  public void measure(RowGeometry rows, int count, double[] figures) {
    System.arraycopy(rows.misfits, 0, figures, 0, count);
  }

  @Override
  public @Nullable Cut cut(CutContext context) {
    return null;
  }

  @Override
  public Reason reason() {
    return Reason.RESIDUAL;
  }

  @Override
  public void publish(double[] figures) {
    for (int row = 0; row < figures.length; row++) {
      figures[row] *= Math.sqrt(figures[row]);
    }
  }
}
