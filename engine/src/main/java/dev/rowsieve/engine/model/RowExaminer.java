package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Examination;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.cells.CellSolver;
import java.util.Arrays;

/// Makes the [Examination]s of one judge.
final class RowExaminer {
  private final CellSolver solver;
  private final RowExplainer explainer;
  private final boolean needsFlag;

  @SuppressWarnings("ArrayRecordComponent")
  private record Found(
      int flags,
      double score,
      int[] wrongColumns,
      double[] wrongScores,
      double[] mended,
      double[] coordinates)
      implements Examination {}

  RowExaminer(FittedModel model) {
    solver = new CellSolver(model.cells());
    needsFlag = model.needsWitness();
    explainer = new RowExplainer(model, model.rank());
  }

  Examination examine(double[] row, Verdicts verdict) {
    if (needsFlag && verdict.flags()[0] == 0) {
      solver.take(row);
    } else {
      solver.search(row);
    }
    int[] columns = new int[solver.wrongCount()];
    Arrays.setAll(columns, solver::wrongColumn);
    double[] scores = new double[columns.length];
    Arrays.setAll(scores, i -> solver.score(columns[i]));
    double[] mended = solver.mended();
    return new Found(
        Byte.toUnsignedInt(verdict.flags()[0]),
        verdict.scores()[0],
        columns,
        scores,
        mended,
        explainer.coordinates(mended));
  }
}
