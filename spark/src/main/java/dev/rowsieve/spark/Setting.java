package dev.rowsieve.spark;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.Spread;
import dev.rowsieve.engine.fit.OptionSummary;
import dev.rowsieve.formats.command.OptionText;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;

/// The options of a fit, as parameters of Spark ML and as flags of the command. [FitOptions] owns
/// their defaults and ranges.
enum Setting {
  RANK(Type.TEXT, "components to keep: a count, a share of the variance such as 0.95, or auto"),
  METHOD(Type.TEXT, "subspace, norm or none"),
  CENTER(Type.FLAG, "subtract the retained rows' mean; on, except for the method norm"),
  SCALE(Type.FLAG, "divide each column by its standard deviation"),
  OVERSAMPLE(Type.COUNT, "directions tracked beyond the rank"),
  POWER_ITERATIONS(Type.COUNT, "extra reads of the input that refine the model"),
  TOLERANCE(Type.NUMBER, "iterate until the singular values' estimated error is below this"),
  SEED(Type.LONG, "fixes every random choice"),
  MISSING(Type.TEXT, "what a null or NaN does: flag, mean or error"),
  CUTOFF(Type.NUMBER, "robust deviations from the median norm to the norm threshold"),
  ALPHA(Type.NUMBER, "the share of bad rows to expect at most"),
  EPSILON(Type.NUMBER, "the relative error that a sketch may add to a squared norm"),
  FAILURE_PROBABILITY(Type.NUMBER, "the accepted chance of a sketch or residual false alarm"),
  SKETCH(Type.TEXT, "auto, exact, gaussian, sparse or srht"),
  SKETCH_SIZE(Type.COUNT, "the sketch's width"),
  SPREAD(Type.TEXT, "mad, iqr, trimmed or winsorized"),
  TWO_SIDED(Type.FLAG, "also flag rows whose norm is too small"),
  ROUNDS(Type.COUNT, "how often the gate runs"),
  DROP(Type.NUMBER, "flag exactly this share of the usable rows, in place of thresholds");

  private enum Type {
    TEXT,
    FLAG,
    COUNT,
    LONG,
    NUMBER
  }

  private static final Pattern WORD_START = Pattern.compile("_(.)");

  private final Type type;
  private final String meaning;

  Setting(Type type, String meaning) {
    this.type = type;
    this.meaning = meaning;
  }

  String meaning() {
    return meaning;
  }

  /// As in `summary.json`.
  private String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /// Such as `--two-sided`.
  String flag() {
    return "--" + key().replace('_', '-');
  }

  /// Whether the flag takes no value.
  boolean isSwitch() {
    return type == Type.FLAG;
  }

  /// Such as `twoSided`, of the stage `uid`.
  Param<Object> param(String uid) {
    String name =
        WORD_START.matcher(key()).replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));
    return switch (type) {
      case TEXT -> new Param<>(uid, name, meaning);
      case FLAG -> new BooleanParam(uid, name, meaning);
      case COUNT -> new IntParam(uid, name, meaning);
      case LONG -> new LongParam(uid, name, meaning);
      case NUMBER -> new DoubleParam(uid, name, meaning);
    };
  }

  /// Empty if there is none, or if it depends on another option.
  Optional<Object> fallback() {
    return Optional.ofNullable(OptionSummary.texts(FitOptions.builder().build()).get(key()))
        .filter(text -> this != CENTER && !text.equals("unset"))
        .map(this::parse);
  }

  private Object parse(String text) {
    return switch (type) {
      case TEXT -> text;
      case FLAG -> Boolean.valueOf(text);
      case COUNT -> number(text, Integer::valueOf, "a whole number");
      case LONG -> number(text, Long::valueOf, "a whole number");
      case NUMBER -> number(text, Double::valueOf, "a number");
    };
  }

  /// Sets this option to the value that `text` spells. Throws if that is out of range.
  FitOptions.Builder apply(FitOptions.Builder options, String text) {
    Object value = parse(text);
    return switch (this) {
      case RANK -> options.rank(rank(text));
      case METHOD -> options.method(oneOf(Method.values(), text));
      case CENTER -> options.center((Boolean) value);
      case SCALE -> options.scale((Boolean) value);
      case OVERSAMPLE -> options.oversample((Integer) value);
      case POWER_ITERATIONS -> options.powerIterations((Integer) value);
      case TOLERANCE -> options.tolerance((Double) value);
      case SEED -> options.seed((Long) value);
      case MISSING -> options.missing(oneOf(Missing.values(), text));
      case CUTOFF -> options.cutoff((Double) value);
      case ALPHA -> options.alpha((Double) value);
      case EPSILON -> options.epsilon((Double) value);
      case FAILURE_PROBABILITY -> options.failureProbability((Double) value);
      case SKETCH -> options.sketch(oneOf(SketchFamily.values(), text));
      case SKETCH_SIZE -> options.sketchSize((Integer) value);
      case SPREAD -> options.spread(oneOf(Spread.values(), text));
      case TWO_SIDED -> options.twoSided((Boolean) value);
      case ROUNDS -> options.rounds((Integer) value);
      case DROP -> options.drop((Double) value);
    };
  }

  private Rank rank(String text) {
    Rank rank = OptionText.rank(text);
    if (rank == null) {
      throw invalid(text, OptionText.RANKS);
    }
    return rank;
  }

  private <N> N number(String text, Function<String, N> parser, String expected) {
    try {
      return parser.apply(text);
    } catch (NumberFormatException e) {
      throw invalid(text, expected);
    }
  }

  private <E extends Enum<E>> E oneOf(E[] choices, String text) {
    return Arrays.stream(choices)
        .filter(choice -> choice.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () -> invalid(text, "one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT)));
  }

  private RowsieveException invalid(String text, String expected) {
    return new RowsieveException(
        RowsieveException.Kind.OPTION,
        key().replace('_', ' ') + " must be " + expected + ", but is '" + text + "'.");
  }
}
