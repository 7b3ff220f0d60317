package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.spill.FigureBlock;
import java.io.Serializable;

/// The thresholds of one figure.
///
/// @param limit a row beyond it is flagged
/// @param inner lies within `limit`. A row that is flagged anyway gets this figure's reason too, if
///   it is beyond `inner`
/// @param unit what a figure is divided by before its [Figure#level] is taken. If it is NaN, the
///   score is the figure's robust z-value
/// @param middle the level of the median row that passes
public record Cut(Figure figure, Limit limit, Limit inner, double unit, double middle)
    implements Serializable {
  /// The score of a row at any figure's cut. A cut of normal data lies about so many deviations
  /// out.
  public static final double SCORE_AT_CUT = 5;

  /// How much faster the score falls below the cut, for a figure that does not rank all rows.
  private static final double STEEPNESS = 3;

  /// The `cutoff` at which [#widened] changes nothing.
  private static final double USUAL_CUTOFF = 3;

  public static Cut bySpread(Figure figure, Limit limit, Limit inner) {
    return new Cut(figure, limit, inner, Double.NaN, 0);
  }

  Cut with(Limit otherLimit, Limit otherInner) {
    return new Cut(figure, otherLimit, otherInner, unit, middle);
  }

  /// Further from the middle in proportion to `cutoff`, if that is above the usual one.
  Cut widened(double cutoff) {
    if (cutoff <= USUAL_CUTOFF) {
      return this;
    }
    double upper = figure.atLevel(middle + width() * cutoff / USUAL_CUTOFF) * unit;
    Limit wider = new Limit(limit.bulk(), limit.lower(), upper);
    return with(wider, wider);
  }

  private double width() {
    return Math.clamp(figure.level(limit.upper() / unit) - middle, 1e-30, Double.MAX_VALUE);
  }

  /// Adds this figure's reasons to the flags of the rows beyond `limit`.
  void flag(FigureBlock rows, int count, byte[] flags) {
    double[] values = figure.of(rows);
    int above = figure.reason().bit();
    for (int row = 0; row < count; row++) {
      flags[row] |= (byte) limit.reasons(values[row], above);
    }
  }

  /// Adds this figure's reasons to the flagged rows that are beyond `inner`.
  void explain(FigureBlock rows, int count, byte[] flags) {
    double[] values = figure.of(rows);
    int above = figure.reason().bit();
    for (int row = 0; row < count; row++) {
      if (flags[row] != 0) {
        flags[row] |= (byte) inner.reasons(values[row], above);
      }
    }
  }

  /// Raises each row's score to this figure's.
  void score(FigureBlock rows, int count, double[] scores) {
    double[] values = figure.of(rows);
    boolean twoSided = limit.lower() > Double.NEGATIVE_INFINITY;
    if (Double.isNaN(unit)) {
      for (int row = 0; row < count; row++) {
        double z = limit.bulk().deviationsAbove(values[row]);
        scores[row] = Math.max(scores[row], twoSided ? Math.abs(z) : z);
      }
      return;
    }
    double width = width();
    double steepness = figure.ranksAllRows() ? 1 : STEEPNESS;
    // Below this, a steep score is negative, and not worth working out.
    double least = steepness == 1 ? 0 : figure.atLevel(middle + width * (1 - 1 / STEEPNESS)) * unit;
    for (int row = 0; row < count; row++) {
      if (!(values[row] < least)) {
        scores[row] = Math.max(scores[row], scoreOf(reach(values[row], width), steepness));
      }
    }
    double median = limit.bulk().median();
    for (int row = 0; twoSided && row < count; row++) {
      double reach = (median - values[row]) / Math.max(median - limit.lower(), Double.MIN_NORMAL);
      scores[row] = Math.max(scores[row], scoreOf(reach, STEEPNESS));
    }
  }

  private double reach(double value, double width) {
    return (figure.level(value / unit) - middle) / width;
  }

  private static double scoreOf(double reach, double steepness) {
    return Math.min(
        SCORE_AT_CUT * (reach > 1 ? reach : 1 - steepness * (1 - reach)), Double.MAX_VALUE);
  }

  /// Passes nothing that `earlier` stopped.
  Cut within(Cut earlier) {
    return with(limit.within(earlier.limit), inner.within(earlier.inner));
  }
}
