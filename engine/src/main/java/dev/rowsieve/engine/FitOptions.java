package dev.rowsieve.engine;

import static dev.rowsieve.engine.refusal.OutOfRange.require;

import dev.rowsieve.engine.fit.OptionSummary;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/// Everything that decides the result of a fit. Immutable. [Builder] describes each option.
public final class FitOptions {
  private final Rank rank;
  private final Method method;
  private final boolean center;
  private final boolean scale;
  private final int oversample;
  private final int powerIterations;
  private final OptionalDouble tolerance;
  private final long seed;
  private final double cutoff;
  private final double alpha;
  private final double epsilon;
  private final double failureProbability;
  private final SketchFamily sketch;
  private final OptionalInt sketchSize;
  private final Spread spread;
  private final boolean twoSided;
  private final int rounds;
  private final OptionalDouble drop;
  private final Missing missing;

  private FitOptions(Builder values) {
    rank = values.rank;
    method = values.method;
    center = values.center == null ? method != Method.NORM : values.center;
    scale = values.scale;
    oversample = values.oversample;
    powerIterations = values.powerIterations;
    tolerance = values.tolerance;
    seed = values.seed;
    cutoff = values.cutoff;
    alpha = values.alpha;
    epsilon = values.epsilon;
    failureProbability = values.failureProbability;
    sketch = values.sketch;
    sketchSize = values.sketchSize;
    spread = values.spread;
    twoSided = values.twoSided;
    rounds = values.rounds;
    drop = values.drop;
    missing = values.missing;
  }

  /// A builder that holds the defaults.
  public static Builder builder() {
    return new Builder();
  }

  public Rank rank() {
    return rank;
  }

  public Method method() {
    return method;
  }

  public boolean center() {
    return center;
  }

  public boolean scale() {
    return scale;
  }

  public int oversample() {
    return oversample;
  }

  public int powerIterations() {
    return powerIterations;
  }

  public OptionalDouble tolerance() {
    return tolerance;
  }

  public long seed() {
    return seed;
  }

  public double cutoff() {
    return cutoff;
  }

  public double alpha() {
    return alpha;
  }

  public double epsilon() {
    return epsilon;
  }

  public double failureProbability() {
    return failureProbability;
  }

  public SketchFamily sketch() {
    return sketch;
  }

  public OptionalInt sketchSize() {
    return sketchSize;
  }

  public Spread spread() {
    return spread;
  }

  public boolean twoSided() {
    return twoSided;
  }

  public int rounds() {
    return rounds;
  }

  public OptionalDouble drop() {
    return drop;
  }

  public Missing missing() {
    return missing;
  }

  /// Every option and its value, for logs.
  @Override
  public String toString() {
    return OptionSummary.texts(this).toString();
  }

  /// Collects options. A value out of range throws a [RowsieveException] at once.
  public static final class Builder {
    private Rank rank = new Rank.Auto();
    private Method method = Method.SUBSPACE;
    private @Nullable Boolean center;
    private boolean scale;
    private int oversample = 10;
    private int powerIterations;
    private OptionalDouble tolerance = OptionalDouble.empty();
    private long seed;
    private double cutoff = 3;
    private double alpha = 0.1;
    private double epsilon = 0.1;
    private double failureProbability = 0.05;
    private SketchFamily sketch = SketchFamily.AUTO;
    private OptionalInt sketchSize = OptionalInt.empty();
    private Spread spread = Spread.MAD;
    private boolean twoSided;
    private int rounds = 1;
    private OptionalDouble drop = OptionalDouble.empty();

    private Missing missing = Missing.FLAG;

    private Builder() {}

    /// How many components to keep; [Rank.Auto] by default.
    public Builder rank(Rank rank) {
      this.rank = rank;
      return this;
    }

    /// Keeps exactly `count` components.
    public Builder rank(int count) {
      return rank(new Rank.Fixed(count));
    }

    /// [Method#SUBSPACE] by default.
    public Builder method(Method method) {
      this.method = method;
      return this;
    }

    /// Subtracts the retained rows' mean. On by default, except for [Method#NORM].
    public Builder center(boolean center) {
      this.center = center;
      return this;
    }

    /// Divides each column by its standard deviation. Off by default; use it for mixed units.
    public Builder scale(boolean scale) {
      this.scale = scale;
      return this;
    }

    /// Directions that the range finder tracks beyond the rank, 10 by default. More are slower and
    /// more accurate.
    public Builder oversample(int count) {
      require(count >= 0, "oversample", "at least 0", count);
      oversample = count;
      return this;
    }

    /// Extra range-finder steps, 0 by default. Each reads the retained rows once more. Raise it
    /// when the last singular value is close to the next.
    public Builder powerIterations(int count) {
      require(count >= 0, "power iterations", "at least 0", count);
      powerIterations = count;
      return this;
    }

    /// Goes on iterating until the singular values' relative error is estimated to be below this.
    public Builder tolerance(double tolerance) {
      this.tolerance = OptionalDouble.of(fraction("tolerance", tolerance));
      return this;
    }

    /// Fixes every random choice; 0 by default.
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /// How many robust deviations above the median the norm threshold lies, 3 by default.
    public Builder cutoff(double cutoff) {
      require(cutoff > 0 && Double.isFinite(cutoff), "cutoff", "a number above 0", cutoff);
      this.cutoff = cutoff;
      return this;
    }

    /// The share of bad rows to expect at most, 0.1 by default. It sizes the sketch and the trimmed
    /// spreads, and flagging more than this gives a warning. It does not limit the flags.
    public Builder alpha(double alpha) {
      require(alpha >= 0 && alpha < 0.5, "alpha", "at least 0 and below 0.5", alpha);
      this.alpha = alpha;
      return this;
    }

    /// The relative error that a sketch may add to a squared norm, 0.1 by default.
    public Builder epsilon(double epsilon) {
      this.epsilon = fraction("epsilon", epsilon);
      return this;
    }

    /// The accepted chance that the sketch exceeds `epsilon` on any row, or that the residual gate
    /// flags any row of clean normal data; 0.05 by default.
    public Builder failureProbability(double probability) {
      failureProbability = fraction("failure probability", probability);
      return this;
    }

    /// [SketchFamily#AUTO] by default.
    public Builder sketch(SketchFamily family) {
      sketch = family;
      return this;
    }

    /// The sketch's width. By default ⌈8/ε² · ln((1 − α)·rows/δ′)⌉.
    public Builder sketchSize(int size) {
      require(size >= 1, "sketch size", "at least 1", size);
      sketchSize = OptionalInt.of(size);
      return this;
    }

    /// [Spread#MAD] by default.
    public Builder spread(Spread spread) {
      this.spread = spread;
      return this;
    }

    /// Also flags rows whose norm is too small. Off by default.
    public Builder twoSided(boolean twoSided) {
      this.twoSided = twoSided;
      return this;
    }

    /// How often the gate runs, 1 by default. Each further round takes its thresholds from the rows
    /// that are still retained, and costs no read of the input.
    public Builder rounds(int count) {
      require(count >= 1, "rounds", "at least 1", count);
      rounds = count;
      return this;
    }

    /// Flags exactly this share of the usable rows, the worst by score, in place of thresholds.
    public Builder drop(double fraction) {
      require(fraction >= 0 && fraction < 1, "drop", "at least 0 and below 1", fraction);
      drop = OptionalDouble.of(fraction);
      return this;
    }

    /// [Missing#FLAG] by default.
    public Builder missing(Missing missing) {
      this.missing = missing;
      return this;
    }

    /// Throws a [RowsieveException] if options contradict each other.
    public FitOptions build() {
      if (method == Method.NONE && (drop.isPresent() || twoSided || rounds > 1)) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            "method none has no gate, so drop, two-sided and rounds would do nothing."
                + " Leave them out, or choose another method.");
      }
      if (sketch == SketchFamily.EXACT && sketchSize.isPresent()) {
        throw new RowsieveException(
            RowsieveException.Kind.OPTION,
            "exact norms have no sketch size. Leave it out, or choose another sketch.");
      }
      return new FitOptions(this);
    }

    private static double fraction(String name, double value) {
      require(value > 0 && value < 1, name, "above 0 and below 1", value);
      return value;
    }
  }
}
