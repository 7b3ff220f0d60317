package dev.rowsieve.engine.detect.review;

import dev.rowsieve.engine.stats.LogHistogram;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Two populations among the retained rows, of which one fits worse.
///
/// @param share the noisier one's part of the retained rows
/// @param ratio its residuals over the other's
public record Populations(double share, double ratio) {
  private static final int LEAST_ROWS = 200;

  /// The share at either end that is left out, so that no tail passes for a population.
  private static final double TRIM = 0.005;

  private static final int BINS = 128;
  private static final int STEPS = 200;
  private static final double SETTLED = 1e-5;

  private static final double LEAST_SHARE = 0.1;
  private static final double MOST_SHARE = 0.75;
  private static final double LEAST_RATIO = 1.1;

  /// In deviations of either population.
  private static final double LEAST_DISTANCE = 2.5;

  /// Null unless the residuals fall into two populations that stand apart.
  static @Nullable Populations of(LogHistogram.Bins residuals) {
    double[] edges = residuals.edges();
    long[] upTo = residuals.counts();
    // Residuals below 1 are those of rounding, or of columns that hardly vary.
    if (upTo.length == 0 || upTo[upTo.length - 1] < LEAST_ROWS || edges[binAt(upTo, 0.5)] < 1) {
      return null;
    }
    int first = binAt(upTo, TRIM);
    int last = binAt(upTo, 1 - TRIM);
    double start = StrictMath.log(edges[first]);
    double width = (StrictMath.log(edges[last]) - start) / (BINS - 1);
    if (width * BINS < Math.log(LEAST_RATIO)) {
      return null;
    }
    double[] counts = new double[BINS];
    for (int bin = first; bin <= last; bin++) {
      counts[(int) Math.round((StrictMath.log(edges[bin]) - start) / width)] +=
          (double) (upTo[bin] - (bin == 0 ? 0 : upTo[bin - 1]));
    }
    return mixture(
        counts,
        width,
        (StrictMath.log(edges[binAt(upTo, 0.25)]) - start) / width,
        (StrictMath.log(edges[binAt(upTo, 0.75)]) - start) / width);
  }

  /// Fits two normal laws of one variance by expectation-maximization, from the means `low` and
  /// `high`. Those are in bins, each of which covers `width` of the residuals' logarithm.
  private static @Nullable Populations mixture(
      double[] counts, double width, double low, double high) {
    double rows = 0;
    double sum = 0;
    double squares = 0;
    for (int bin = 0; bin < BINS; bin++) {
      rows += counts[bin];
      sum += counts[bin] * bin;
      squares += counts[bin] * bin * bin;
    }
    double mean = sum / rows;
    double overall = squares / rows - mean * mean + 1.0 / 12;
    // The means of the two cannot lie further apart than this.
    if (overall < LEAST_SHARE * (1 - LEAST_SHARE) * Math.pow(Math.log(LEAST_RATIO) / width, 2)) {
      return null;
    }
    double variance = overall / 4;
    double share = 0.5;
    for (int step = 0; step < STEPS; step++) {
      double prior = StrictMath.log(share / (1 - share));
      double slope = (high - low) / variance;
      double upperRows = 0;
      double upperSum = 0;
      for (int bin = 0; bin < BINS; bin++) {
        double odds = Math.clamp(prior + slope * (bin - (low + high) / 2), -30, 30);
        double upper = counts[bin] / (1 + StrictMath.exp(-odds));
        upperRows += upper;
        upperSum += upper * bin;
      }
      double before = variance;
      share = upperRows / rows;
      high = upperSum / upperRows;
      low = (sum - upperSum) / (rows - upperRows);
      variance = overall - share * (1 - share) * (high - low) * (high - low);
      if (Math.abs(variance - before) < SETTLED * variance) {
        break;
      }
    }
    double ratio = StrictMath.exp((high - low) * width);
    boolean standApart = high - low >= LEAST_DISTANCE * Math.sqrt(variance) && ratio >= LEAST_RATIO;
    return standApart && share >= LEAST_SHARE && share <= MOST_SHARE
        ? new Populations(share, ratio)
        : null;
  }

  /// The first bin by whose end this `share` of the rows is counted.
  private static int binAt(long[] upTo, double share) {
    int found = Arrays.binarySearch(upTo, (long) Math.ceil(share * (double) upTo[upTo.length - 1]));
    return found < 0 ? -found - 1 : found;
  }
}
