package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.detect.meter.RowGeometry;
import dev.rowsieve.engine.stats.Bulk;

/// How far a row's worst wrong cell is over its limit, where wrong cells are sought. It is 0 for a
/// row that has none, or that may be mended.
record WrongCellFigure() implements Figure {
  @Override
  public String name() {
    return "wrong_cell";
  }

  @Override
  public boolean isUsedBy(Method method) {
    return false;
  }

  @Override
  public void measure(RowGeometry rows, int count, double[] figures) {
    System.arraycopy(rows.cellExcesses, 0, figures, 0, count);
  }

  @Override
  public Cut cut(CutContext context) {
    Limit limit = new Limit(new Bulk(0, 0, "tail", context.usable()), Double.NEGATIVE_INFINITY, 1);
    return new Cut(this, limit, limit, 1, 0);
  }

  @Override
  public Reason reason() {
    return Reason.RESIDUAL;
  }

  @Override
  public double level(double figure) {
    return figure;
  }

  @Override
  public double atLevel(double level) {
    return level;
  }
}
