package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.RowGeometry;

/// One over the distance from the centre, in the gate's scaling. A row of column means fits every
/// model, and no real row is so ordinary in every column at once.
record PlainnessFigure() implements InverseFigure {
  @Override
  public String name() {
    return "plainness";
  }

  @Override
  public double[] squares(RowGeometry rows) {
    return rows.distanceSquares;
  }

  @Override
  public double meanSquare(GoodRowModel model) {
    return model.subspace().totalVariance();
  }

  @Override
  public Reason reason() {
    return Reason.PATTERN;
  }
}
