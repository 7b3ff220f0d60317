package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.RowGeometry;

/// One over the distance from 0, in the gate's scaling. It finds faint and zeroed rows.
record SmallnessFigure() implements InverseFigure {
  @Override
  public String name() {
    return "smallness";
  }

  @Override
  public double[] squares(RowGeometry rows) {
    return rows.sizeSquares;
  }

  @Override
  public double meanSquare(GoodRowModel model) {
    return model.subspace().totalVariance() + Math.pow(model.standardizer().centreNorm(), 2);
  }

  @Override
  public Reason reason() {
    return Reason.LOW_NORM;
  }
}
