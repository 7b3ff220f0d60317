package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.detect.meter.RowGeometry;
import java.io.IOException;

/// The cost of the row's most surprising run, which finds cut-off and frozen rows. A stand-in that
/// the pilot saw repeated has the highest.
record RunFigure() implements Figure {
  @Override
  public String name() {
    return "run";
  }

  @Override
  public void measure(RowGeometry rows, int count, double[] figures) {
    System.arraycopy(rows.runCosts, 0, figures, 0, count);
  }

  @Override
  public Cut cut(CutContext context) throws IOException {
    // With independent cells, a run of this cost starts at any one column with that chance.
    double floor = StrictMath.log(context.columnCount() / context.chance());
    return context.tail(this, 1, _ -> floor);
  }

  @Override
  public Reason reason() {
    return Reason.PATTERN;
  }
}
