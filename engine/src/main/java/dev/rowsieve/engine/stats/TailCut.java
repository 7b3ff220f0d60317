package dev.rowsieve.engine.stats;

import dev.rowsieve.engine.Spread;
import java.util.Arrays;

/// A cut that follows a figure's own tail. It starts at the median, and rises to what the rows
/// under it suggest until that admits no more. So a tail is absorbed, and a separate group is not.
///
/// @param levels ascending: the figure's bins, on the scale on which it is cut
/// @param counts the rows in each bin and all before it
/// @param trim the share that the trimmed and winsorized spreads discount
@SuppressWarnings("ArrayRecordComponent")
public record TailCut(double[] levels, long[] counts, Spread spread, double trim) {
  /// The normal quantiles for 90% and 98%.
  private static final double Z90 = 1.28;

  private static final double Z98 = 2.05;

  /// How much of the slope from the median to 90%, and from there to 98%, is carried on to the cut.
  private static final double NEAR_SLOPE = 0.9;

  private static final double FAR_SLOPE = 0.4;

  /// With this share of the rows beyond the cut, and `NO_GAP` in each of the next two stretches of
  /// its length, those rows are another mode of the data.
  private static final double OTHER_MODE = 0.3;

  private static final double NO_GAP = 0.015;

  /// A cut, given the rows in so many bins and their quantiles.
  @FunctionalInterface
  private interface Rule {
    double cut(int bins, double q50, double q90, double q98);
  }

  /// The cut for normal data lies `z` deviations out.
  ///
  /// @param floor the lowest cut
  /// @param stretch how many times as far from the median the last tenth of the rows may carry the
  ///   cut. Without that bound, a trail of bad rows would lead it out to the worst
  public double find(double z, double floor, double stretch) {
    long total = counts[counts.length - 1];
    Rule body =
        (bins, q50, q90, _) ->
            Math.max(
                q50 + z * deviation(bins, q50), q90 + NEAR_SLOPE * (z - Z90) / Z90 * (q90 - q50));
    double cut = admit(Math.max(at(total / 2), floor), body);
    double reach = cut - median(cut);
    double next = shareBeyond(cut + reach);
    if (stretch > 1
        && shareBeyond(cut) > OTHER_MODE
        && Math.min(shareBeyond(cut) - next, next - shareBeyond(cut + 2 * reach)) > NO_GAP) {
      cut = admit(Math.max(cut, at(total - Math.ceilDiv(total, 10))), body);
    }
    double most = median(cut) + stretch * (cut - median(cut));
    return admit(
        cut,
        (_, _, q90, q98) ->
            Math.min(most, q98 + FAR_SLOPE * (z - Z98) / (Z98 - Z90) * (q98 - q90)));
  }

  /// The cut that is passed with this `chance`, for a tail that falls at least exponentially.
  ///
  /// @param leastReach the least distance from the median to the cut
  public double findExponential(double z, double chance, double leastReach) {
    double fifths = StrictMath.log(0.02 / chance) / StrictMath.log(5);
    return admit(
        at(counts[counts.length - 1] / 2),
        (bins, q50, q90, q98) ->
            Math.max(
                q50 + Math.max(z * deviation(bins, q50), leastReach),
                q98 + Math.max(q98 - q90, (q90 - q50) / 2) * fifths));
  }

  /// Raises a cut to what `rule` makes of the rows under it, until that admits no more.
  private double admit(double start, Rule rule) {
    double cut = start;
    for (int bins = 0; binsUpTo(cut) > bins; ) {
      bins = binsUpTo(cut);
      cut =
          Math.max(
              cut, rule.cut(bins, quantile(bins, 0.5), quantile(bins, 0.9), quantile(bins, 0.98)));
    }
    return cut;
  }

  private double shareBeyond(double level) {
    return 1 - (double) counts[binsUpTo(level) - 1] / (double) counts[counts.length - 1];
  }

  /// Of the rows under `cut`.
  public double median(double cut) {
    return quantile(binsUpTo(cut), 0.5);
  }

  private int binsUpTo(double level) {
    int low = 0;
    int end = levels.length;
    while (low < end) {
      int middle = (low + end) >>> 1;
      if (levels[middle] <= level) {
        low = middle + 1;
      } else {
        end = middle;
      }
    }
    return low;
  }

  private double at(long rank) {
    int found = Arrays.binarySearch(counts, rank + 1);
    return levels[found < 0 ? -found - 1 : found];
  }

  /// Of the rows in the first `bins` bins.
  private double quantile(int bins, double probability) {
    double position = probability * (double) (counts[bins - 1] - 1);
    long rank = (long) position;
    double beyond = position - (double) rank;
    return beyond == 0 ? at(rank) : at(rank) + beyond * (at(rank + 1) - at(rank));
  }

  /// A robust standard deviation of the rows in the first `bins` bins, as [Bulk] has it exactly.
  private double deviation(int bins, double median) {
    if (spread == Spread.IQR) {
      return Bulk.IQR_TO_DEVIATION * (quantile(bins, 0.75) - quantile(bins, 0.25));
    }
    long total = counts[bins - 1];
    long kept = spread == Spread.MAD ? total / 2 + 1 : total - (long) (trim * (double) total);
    int above = binsUpTo(median);
    int below = above - 1;
    double squares = 0;
    double limit = 0;
    for (long taken = 0; taken < kept; ) {
      boolean down =
          above >= bins || (below >= 0 && median - levels[below] <= levels[above] - median);
      int bin = down ? below-- : above++;
      long count = Math.min(counts[bin] - (bin == 0 ? 0 : counts[bin - 1]), kept - taken);
      limit = Math.abs(levels[bin] - median);
      squares += (double) count * limit * limit;
      taken += count;
    }
    if (spread == Spread.MAD) {
      return Bulk.MAD_TO_DEVIATION * limit;
    }
    boolean winsorize = spread == Spread.WINSORIZED;
    squares += winsorize ? (double) (total - kept) * limit * limit : 0;
    return Math.sqrt(
        squares / (double) total / ClippedSquares.ofNormalData(total, kept, winsorize));
  }
}
