package dev.rowsieve.engine.cells;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.WatchedSource;
import java.lang.foreign.MemorySegment;

/// Applies a [GapRule] that needs its [CellModel]. For one thread.
final class CellTreatment implements WatchedSource.Watcher {
  private final GapRule rule;
  private final CellSolver solver;
  private final double[] row;
  private final double[] treated;
  private final RowCopier floats;
  private final RowCopier doubles;
  private double[] excesses = new double[0];

  CellTreatment(GapRule rule, CellModel model) {
    this.rule = rule;
    solver = new CellSolver(model);
    row = new double[model.columnCount()];
    treated = new double[row.length];
    floats = new RowCopier(Precision.FLOAT32, row.length);
    doubles = new RowCopier(Precision.FLOAT64, row.length);
  }

  @Override
  public void see(MatrixShape shape, MemorySegment rows, long firstRow, int count) {
    excesses = excesses.length < count ? new double[count] : excesses;
    Precision precision = shape.precision();
    RowCopier copier = precision == Precision.FLOAT32 ? floats : doubles;
    for (int number = 0; number < count; number++) {
      copier.load(rows, number * shape.rowBytes(), row);
      excesses[number] = 0;
      boolean isFinite = Vectors.dot(row, row) < Double.POSITIVE_INFINITY;
      if (rule.wrongCells() != WrongCells.IGNORE) {
        solver.search(row);
        excesses[number] = excess();
      } else if (isFinite) {
        continue;
      } else {
        solver.take(row);
      }
      if (solver.gapCount() + solver.wrongCount() > 0) {
        replace(rows, precision, (long) number * row.length);
      }
    }
    if (rule.rule() != Missing.MODEL) {
      rule.see(shape, rows, firstRow, count);
    }
  }

  /// Other cells keep their bits, by which a null differs from NaN.
  private void replace(MemorySegment rows, Precision precision, long start) {
    boolean fills = rule.rule() == Missing.MODEL;
    System.arraycopy(row, 0, treated, 0, row.length);
    solver.replaceWithDraws(treated, fills && !solver.isTooEmpty(), solver.isMendable());
    for (int column = 0; column < row.length; column++) {
      if (treated[column] == row[column]
          || (Double.isInfinite(row[column]) && rule.wrongCells() != WrongCells.MEND)) {
        continue;
      }
      if (!Double.isNaN(treated[column])) {
        precision.set(rows, start + column, treated[column]);
      } else if (fills) {
        precision.setMissing(rows, start + column);
      }
    }
  }

  private double excess() {
    if (solver.isMendable() && rule.wrongCells() == WrongCells.MEND) {
      return 0;
    }
    // It must stay above 1 as a float.
    double excess = solver.isMendable() && solver.wrongCount() == 0 ? 0 : 1.001;
    for (int i = 0; i < solver.wrongCount(); i++) {
      excess = Math.max(excess, solver.excess(solver.wrongColumn(i)));
    }
    return excess;
  }

  @Override
  public void copyNotes(int first, int count, double[] target) {
    System.arraycopy(excesses, first, target, 0, count);
  }
}
