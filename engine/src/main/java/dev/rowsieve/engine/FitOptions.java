package dev.rowsieve.engine;

import static dev.rowsieve.engine.refusal.OptionNames.spell;

import dev.rowsieve.engine.option.FitOption;
import dev.rowsieve.engine.option.OptionSummary;
import dev.rowsieve.engine.refusal.OutOfRange;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/// Everything that decides the result of a fit. Immutable. [Builder] describes each option.
public final class FitOptions {
  private final Map<String, Object> values;

  private FitOptions(Map<String, Object> values) {
    this.values = Map.copyOf(values);
  }

  /// A builder that holds the defaults.
  public static Builder builder() {
    return new Builder();
  }

  public Rank rank() {
    return FitOption.RANK.in(this).orElseThrow();
  }

  public Method method() {
    return FitOption.METHOD.in(this).orElseThrow();
  }

  public boolean center() {
    return FitOption.CENTER.in(this).orElseThrow();
  }

  public boolean scale() {
    return FitOption.SCALE.in(this).orElseThrow();
  }

  public int oversample() {
    return FitOption.OVERSAMPLE.in(this).orElseThrow();
  }

  public int powerIterations() {
    return FitOption.POWER_ITERATIONS.in(this).orElseThrow();
  }

  public OptionalDouble tolerance() {
    return FitOption.TOLERANCE.in(this).map(OptionalDouble::of).orElse(OptionalDouble.empty());
  }

  public long seed() {
    return FitOption.SEED.in(this).orElseThrow();
  }

  public double cutoff() {
    return FitOption.CUTOFF.in(this).orElseThrow();
  }

  public double alpha() {
    return FitOption.ALPHA.in(this).orElseThrow();
  }

  public double epsilon() {
    return FitOption.EPSILON.in(this).orElseThrow();
  }

  public double failureProbability() {
    return FitOption.FAILURE_PROBABILITY.in(this).orElseThrow();
  }

  public SketchFamily sketch() {
    return FitOption.SKETCH.in(this).orElseThrow();
  }

  public OptionalInt sketchSize() {
    return FitOption.SKETCH_SIZE.in(this).map(OptionalInt::of).orElse(OptionalInt.empty());
  }

  public Spread spread() {
    return FitOption.SPREAD.in(this).orElseThrow();
  }

  public boolean twoSided() {
    return FitOption.TWO_SIDED.in(this).orElseThrow();
  }

  public int rounds() {
    return FitOption.ROUNDS.in(this).orElseThrow();
  }

  public OptionalDouble drop() {
    return FitOption.DROP.in(this).map(OptionalDouble::of).orElse(OptionalDouble.empty());
  }

  public Missing missing() {
    return FitOption.MISSING.in(this).orElseThrow();
  }

  public boolean cells() {
    return FitOption.CELLS.in(this).orElseThrow();
  }

  public boolean mend() {
    return FitOption.MEND.in(this).orElseThrow();
  }

  /// The value of each option that has one, by the name of its method.
  public Map<String, Object> values() {
    return values;
  }

  /// The options and their values, for logs.
  @Override
  public String toString() {
    return OptionSummary.texts(this).toString();
  }

  /// Collects options. A value out of range throws a [RowsieveException] at once.
  public static final class Builder {
    private final Map<String, Object> values = new HashMap<>();

    private Builder() {
      for (FitOption<?> option : FitOption.all()) {
        option.fallback().ifPresent(value -> values.put(option.name(), value));
      }
    }

    /// Sets the option whose method has this `name` to a value as the command line spells it, as in
    /// `set("sketchSize", "200")`. A switch takes `true` or `false`.
    public Builder set(String name, String value) {
      for (FitOption<?> option : FitOption.all()) {
        if (option.name().equals(name)) {
          return parsed(option, value);
        }
      }
      throw refusal("there is no option '" + name + "'. Use the name of a builder's method.");
    }

    /// How many components to keep; [Rank.Auto] by default.
    public Builder rank(Rank rank) {
      return with(FitOption.RANK, rank);
    }

    /// Keeps exactly `count` components.
    public Builder rank(int count) {
      return rank(new Rank.Fixed(count));
    }

    /// [Method#SUBSPACE] by default.
    public Builder method(Method method) {
      return with(FitOption.METHOD, method);
    }

    /// Subtracts the retained rows' mean. On by default, except for [Method#NORM].
    public Builder center(boolean center) {
      return with(FitOption.CENTER, center);
    }

    /// Divides each column by its standard deviation. Off by default; use it for mixed units.
    public Builder scale(boolean scale) {
      return with(FitOption.SCALE, scale);
    }

    /// Directions that the range finder tracks beyond the rank, 10 by default. More are slower and
    /// more accurate.
    public Builder oversample(int count) {
      return with(FitOption.OVERSAMPLE, count);
    }

    /// Extra range-finder steps, 0 by default. Each reads the retained rows once more. Raise it
    /// when the last singular value is close to the next.
    public Builder powerIterations(int count) {
      return with(FitOption.POWER_ITERATIONS, count);
    }

    /// Goes on iterating until the singular values' relative error is estimated to be below this.
    public Builder tolerance(double tolerance) {
      return with(FitOption.TOLERANCE, tolerance);
    }

    /// Fixes every random choice; 0 by default.
    public Builder seed(long seed) {
      return with(FitOption.SEED, seed);
    }

    /// How many robust deviations above the median the norm threshold lies, 3 by default.
    public Builder cutoff(double cutoff) {
      return with(FitOption.CUTOFF, cutoff);
    }

    /// The share of bad rows to expect at most, 0.1 by default. It sizes the sketch and the trimmed
    /// spreads, and flagging more than this gives a warning. It does not limit the flags.
    public Builder alpha(double alpha) {
      return with(FitOption.ALPHA, alpha);
    }

    /// The relative error that a sketch may add to a squared norm, 0.1 by default.
    public Builder epsilon(double epsilon) {
      return with(FitOption.EPSILON, epsilon);
    }

    /// The accepted chance that the sketch exceeds `epsilon` on any row, or that the subspace
    /// method flags any row of clean normal data; 0.05 by default.
    public Builder failureProbability(double probability) {
      return with(FitOption.FAILURE_PROBABILITY, probability);
    }

    /// [SketchFamily#AUTO] by default.
    public Builder sketch(SketchFamily family) {
      return with(FitOption.SKETCH, family);
    }

    /// The sketch's width. By default ⌈8/ε² · ln((1 − α)·rows/δ′)⌉.
    public Builder sketchSize(int size) {
      return with(FitOption.SKETCH_SIZE, size);
    }

    /// [Spread#MAD] by default.
    public Builder spread(Spread spread) {
      return with(FitOption.SPREAD, spread);
    }

    /// Also flags rows whose norm is too small. Off by default.
    public Builder twoSided(boolean twoSided) {
      return with(FitOption.TWO_SIDED, twoSided);
    }

    /// How often the gate runs, 1 by default. Each further round takes its thresholds from the rows
    /// that are still retained, and costs no read of the input.
    public Builder rounds(int count) {
      return with(FitOption.ROUNDS, count);
    }

    /// Flags exactly this share of the usable rows, the worst by score, in place of thresholds.
    public Builder drop(double fraction) {
      return with(FitOption.DROP, fraction);
    }

    /// [Missing#FLAG] by default.
    public Builder missing(Missing missing) {
      return with(FitOption.MISSING, missing);
    }

    /// Seeks wrong cells, one at a time, and flags the rows that have any. If most rows do, it acts
    /// as [#mend] and warns. Off by default.
    public Builder cells(boolean cells) {
      return with(FitOption.CELLS, cells);
    }

    /// Replaces wrong cells before a row is judged, so that a row which is otherwise good is
    /// retained, and counts in the model as mended. Off by default.
    public Builder mend(boolean mend) {
      return with(FitOption.MEND, mend);
    }

    /// Throws a [RowsieveException] if options contradict each other.
    public FitOptions build() {
      Map<String, Object> all = new HashMap<>(values);
      all.putIfAbsent(FitOption.CENTER.name(), new FitOptions(values).method() != Method.NORM);
      FitOptions options = new FitOptions(all);
      boolean gates = options.drop().isPresent() || options.twoSided() || options.rounds() > 1;
      if (options.method() == Method.NONE && gates) {
        throw refusal(
            spell(
                "`method none` has no gate, so `drop`, `twoSided` and `rounds` would do nothing. Leave them out, or choose another method."));
      }
      if (options.sketch() == SketchFamily.EXACT && options.sketchSize().isPresent()) {
        throw refusal(
            spell("exact norms have no `sketchSize`. Leave it out, or choose another `sketch`."));
      }
      return options;
    }

    private <T> Builder parsed(FitOption<T> option, String text) {
      T value = option.type().read(text);
      OutOfRange.require(value != null, option.name(), option.type().expected(), "'" + text + "'");
      return with(option, Objects.requireNonNull(value));
    }

    private <T> Builder with(FitOption<T> option, T value) {
      values.put(option.name(), option.checked(value));
      return this;
    }

    private static RowsieveException refusal(String message) {
      return new RowsieveException(RowsieveException.Kind.OPTION, message);
    }
  }
}
