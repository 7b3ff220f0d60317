package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.cells.CellSolver;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.Limit;
import dev.rowsieve.engine.detect.VerdictBlock;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.RunCosts;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Finds what made a usable row stand out, as the gate saw it.
public final class FlagExplainer {
  /// The columns in which a row is farthest from `reference`.
  ///
  /// @param isFromMean whether that is the mean, or else the row as the pattern would have it
  @SuppressWarnings("ArrayRecordComponent")
  public record Contrast(
      RowExplainer.Departure departure, double[] reference, boolean isFromMean) {}

  /// Why a row has the reason [Reason#PATTERN].
  public enum Cause {
    /// Adjacent columns hold one value.
    EQUAL_RUN,
    /// Adjacent columns hold values of a kind that good rows seldom have there.
    OTHER_RUN,
    STAND_IN,
    NEAR_CENTRE
  }

  /// The columns are those of an [Cause#EQUAL_RUN].
  public record Oddity(Cause cause, int firstColumn, int lastColumn) {}

  private final FittedModel model;
  private final @Nullable GoodRowModel goodRows;
  private final RowExplainer explainer;
  private final CellSolver solver;

  public FlagExplainer(Model fitted) {
    model = (FittedModel) fitted;
    solver = new CellSolver(model.cells());
    goodRows = model.scoring().setup().goodRows();
    explainer =
        goodRows == null ? new RowExplainer(model, model.rank()) : new RowExplainer(goodRows);
  }

  /// Up to `count` columns: the wrong cells, if the rest of the row is sound. Otherwise a row that
  /// lies far along the pattern bends its own nearest point, so it is compared with the mean, as is
  /// one that fits.
  public Contrast contrast(double[] row, int flags, int count) {
    double[] mended = mended(row);
    if (solver.wrongCount() > 0 && solver.isMendable()) {
      double[] scores = new double[row.length];
      for (int i = 0; i < solver.wrongCount(); i++) {
        scores[solver.wrongColumn(i)] = solver.score(solver.wrongColumn(i));
      }
      List<Integer> worst = RowExplainer.strongest(scores, count).columns();
      Arrays.setAll(scores, column -> Double.isNaN(row[column]) ? 0 : solver.score(column));
      return new Contrast(
          new RowExplainer.Departure(worst, RowExplainer.strongest(scores, worst.size()).share()),
          mended,
          false);
    }
    boolean fitsBadly = (flags & (Reason.RESIDUAL.bit() | Reason.DROPPED.bit())) != 0;
    if (!fitsBadly || solver.wrongCount() > 0 || (flags & Reason.LEVERAGE.bit()) != 0) {
      return new Contrast(explainer.departure(row, model.mean(), count), model.mean(), true);
    }
    double[] expected = explainer.expected(mended);
    if (goodRows == null) {
      return new Contrast(explainer.departure(row, expected, count), expected, false);
    }
    double[] inSpreads = new double[row.length];
    double[] scale = goodRows.standardizer().divisor();
    for (int column = 0; column < row.length; column++) {
      inSpreads[column] =
          (row[column] - expected[column]) / scale[column] / goodRows.spreads()[column];
    }
    return new Contrast(RowExplainer.strongest(inSpreads, count), expected, false);
  }

  /// The row with its gaps and any wrong cells replaced.
  public double[] mended(double[] row) {
    solver.search(row);
    return solver.mended();
  }

  /// For a row that has the reason [Reason#PATTERN].
  public Oddity oddity(double[] row) {
    Limit limit = model.scoring().gate().limit(Figures.RUN);
    if (goodRows == null || limit == null) {
      return new Oddity(Cause.NEAR_CENTRE, 0, 0);
    }
    Oddity run = equalRun(row, goodRows.runs(), limit.upper());
    if (run != null) {
      return run;
    }
    try (RowJudge judge = model.newJudge()) {
      double cost = Figures.RUN.of(((VerdictBlock) judge.judge(row)).figures())[0];
      Cause cause =
          cost >= Figures.HUGE / 2
              ? Cause.STAND_IN
              : cost > limit.upper() ? Cause.OTHER_RUN : Cause.NEAR_CENTRE;
      return new Oddity(cause, 0, 0);
    }
  }

  /// The costliest run of equal values, if it costs more than `most`.
  private static @Nullable Oddity equalRun(double[] row, RunCosts costs, double most) {
    Oddity costliest = null;
    int first = 0;
    double repeats = 0;
    for (int column = 0; column < row.length; column++) {
      boolean continues = column > 0 && row[column] == row[column - 1];
      first = continues ? first : column;
      repeats = continues ? repeats + costs.repeats()[column] : 0;
      double cost = row[column] == 0 ? costs.ofZeros(first, column + 1) : repeats;
      if (cost > most || (continues && costliest != null && costliest.firstColumn == first)) {
        most = cost;
        costliest = new Oddity(Cause.EQUAL_RUN, first, column);
      }
    }
    return costliest;
  }
}
