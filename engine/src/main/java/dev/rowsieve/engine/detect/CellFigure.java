package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.detect.meter.GateSubspace;
import dev.rowsieve.engine.detect.meter.RowGeometry;
import dev.rowsieve.engine.stats.Normal;
import java.io.IOException;

/// The largest residual of a single cell, in its column's spread. In a wide row, one wrong cell
/// hardly moves the whole residual.
record CellFigure() implements Figure {
  /// The spreads are estimates, and the largest residual falls where one is too low.
  private static final double MARGIN = 1.15;

  @Override
  public String name() {
    return "cell";
  }

  @Override
  public void measure(RowGeometry rows, int count, double[] figures) {
    Figures.roots(rows.cellSquares, count, figures);
  }

  @Override
  public Cut cut(CutContext context) throws IOException {
    GateSubspace subspace = context.goodRows().subspace();
    double chance = context.chance() / 2 / context.columnCount();
    double floor =
        MARGIN * Normal.studentExceededWith(chance, subspace.rowCount() - subspace.rank() - 1);
    return context.tail(this, 1, _ -> floor);
  }

  @Override
  public Reason reason() {
    return Reason.RESIDUAL;
  }
}
