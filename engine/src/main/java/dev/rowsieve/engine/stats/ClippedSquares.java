package dev.rowsieve.engine.stats;

import dev.rowsieve.engine.exec.Workers;
import java.io.IOException;

/// The trimmed and winsorized standard deviations.
final class ClippedSquares implements FigureScan.Statistic<ClippedSquares> {
  private static final long serialVersionUID = 1;

  private final double limit;

  /// Of the deviations below the limit, in units of the limit, which cannot overflow.
  private double squares;

  private long below;

  private ClippedSquares(double limit) {
    this.limit = limit;
  }

  /// The root mean square of absolute `deviations` whose largest share `trim` is left out, or
  /// clipped if `winsorize`, scaled to be right for normal data.
  static double deviation(Workers workers, FigureSeries deviations, double trim, boolean winsorize)
      throws IOException {
    Selection selection = new Selection(workers, deviations);
    long count = selection.count();
    long kept = count - (long) (trim * (double) count);
    double limit = selection.at(kept - 1);
    if (limit == 0) {
      return 0;
    }
    ClippedSquares sums =
        FigureScan.summarize(workers, deviations, () -> new ClippedSquares(limit));
    double squares = sums.squares + (double) ((winsorize ? count : kept) - sums.below);

    return limit * Math.sqrt(squares / (double) count / ofNormalData(count, kept, winsorize));
  }

  /// The mean square of `count` standard normal values, of which all but `kept` are left out or
  /// clipped.
  static double ofNormalData(long count, long kept, boolean winsorize) {
    double cut = (double) (count - kept) / (double) count;
    double z = Normal.exceededWith(cut / 2);
    return 1 - cut - 2 * z * Normal.density(z) + (winsorize ? cut * z * z : 0);
  }

  @Override
  public void add(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      if (values[i] < limit) {
        double ratio = values[i] / limit;
        squares += ratio * ratio;
        below++;
      }
    }
  }

  @Override
  public void merge(ClippedSquares next) {
    squares += next.squares;
    below += next.below;
  }
}
