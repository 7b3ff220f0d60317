package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.detect.meter.RowGeometry;
import java.io.IOException;

/// The distance from the centre inside the subspace, where each direction counts in its own
/// deviation.
record LeverageFigure() implements Figure {
  @Override
  public String name() {
    return "leverage";
  }

  @Override
  public void measure(RowGeometry rows, int count, double[] figures) {
    Figures.roots(rows.leverageSquares, count, figures);
  }

  @Override
  public Cut cut(CutContext context) throws IOException {
    // A chi variable lies near the root of its degrees of freedom, and has at most a normal tail.
    double floor =
        Math.sqrt(context.goodRows().subspace().rank() - 0.5) + context.fittedCut() - 0.7;
    return context.tail(this, 1, _ -> floor).widened(context.options().cutoff());
  }

  @Override
  public Reason reason() {
    return Reason.LEVERAGE;
  }

  @Override
  public boolean ranksAllRows() {
    return true;
  }
}
