package dev.rowsieve.engine.fit;

import static dev.rowsieve.engine.fit.Keyed.finite;
import static dev.rowsieve.engine.fit.Keyed.name;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Rank;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The options of a fit, under the keys of `summary.json`. Scripts and checkpoints depend on every
/// key.
public final class OptionSummary {
  private OptionSummary() {}

  /// The options as a checkpoint records them.
  public static Map<String, String> texts(FitOptions options) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (Map.Entry<String, @Nullable Object> option : of(options).entrySet()) {
      texts.put(option.getKey(), Objects.toString(option.getValue(), "unset"));
    }
    return texts;
  }

  static Map<String, @Nullable Object> of(FitOptions options) {
    Object rank = "auto";
    if (options.rank() instanceof Rank.Fixed(int count)) {
      rank = count;
    } else if (options.rank() instanceof Rank.Variance(double fraction)) {
      rank = fraction;
    }
    return new Keyed()
        .put("rank", rank)
        .put("method", name(options.method()))
        .put("center", options.center())
        .put("scale", options.scale())
        .put("oversample", options.oversample())
        .put("power_iterations", options.powerIterations())
        .put("tolerance", finite(options.tolerance().orElse(Double.NaN)))
        .put("seed", options.seed())
        .put("missing", name(options.missing()))
        .put("cutoff", options.cutoff())
        .put("alpha", options.alpha())
        .put("epsilon", options.epsilon())
        .put("failure_probability", options.failureProbability())
        .put("sketch", name(options.sketch()))
        .put(
            "sketch_size",
            options.sketchSize().isPresent()
                ? Integer.valueOf(options.sketchSize().getAsInt())
                : null)
        .put("spread", name(options.spread()))
        .put("two_sided", options.twoSided())
        .put("rounds", options.rounds())
        .put("drop", finite(options.drop().orElse(Double.NaN)))
        .map();
  }
}
