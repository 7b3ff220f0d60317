package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.spill.FigureBlock;
import java.util.List;

/// Verdicts, with the figures that they rest on, as users see those.
@SuppressWarnings("ArrayRecordComponent")
public record VerdictBlock(byte[] flags, double[] scores, FigureBlock figures) implements Verdicts {
  @Override
  public double[] norms() {
    return Figures.NORM.of(figures);
  }

  @Override
  public double[] residuals() {
    double[] residuals = Figures.RESIDUAL.of(figures);
    return residuals.length > 0 ? residuals : Figures.MISFIT.of(figures);
  }

  /// Room for `count` verdicts with the same figures as `like`.
  public static VerdictBlock zeros(Verdicts like, int count) {
    List<String> names = ((VerdictBlock) like).figures.names();
    return new VerdictBlock(new byte[count], new double[count], FigureBlock.zeros(names, count));
  }

  /// Takes in all of `run`, from index `at` on.
  public void set(int at, Verdicts run) {
    int count = run.flags().length;
    System.arraycopy(run.flags(), 0, flags, at, count);
    System.arraycopy(run.scores(), 0, scores, at, count);
    ((VerdictBlock) run).figures.copyTo(figures, at, count);
  }
}
