package dev.rowsieve.cli;

import static dev.rowsieve.cli.Values.INTEGER;
import static dev.rowsieve.cli.Values.NUMBER;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowsieveException;

/// The options that shape the low-rank model.
final class ModelFlags {
  private final Option<Rank> rank;
  private final Option<Method> method;
  private final Option<Boolean> center;
  private final Option<Boolean> noCenter;
  private final Option<Boolean> scale;
  private final Option<Integer> oversample;
  private final Option<Integer> powerIterations;
  private final Option<Double> tolerance;
  private final Option<Long> seed;

  ModelFlags(Syntax syntax, FitOptions defaults) {
    rank =
        syntax.optional(
            "-k --rank RANK",
            Values.RANK,
            "Components to keep: a count, a share of the variance such as 0.95, or auto for those"
                + " above the noise floor.",
            "auto");
    method =
        syntax.optional(
            "--method METHOD",
            Values.oneOf(Method.values()),
            "subspace flags rows that are far from a robust subspace or far too large; norm only"
                + " rows that are too large; none is plain randomized PCA.",
            defaults.method());
    center = syntax.flag("--center", "Subtract the retained rows' mean. On, except for norm.");
    noCenter = syntax.flag("--no-center", "Do not subtract the mean.");
    scale =
        syntax.flag(
            "--scale", "Divide each column by its standard deviation. Use it for mixed units.");
    oversample =
        syntax.optional(
            "--oversample N",
            INTEGER,
            "Directions tracked beyond the rank. More are slower and more accurate.",
            defaults.oversample());
    powerIterations =
        syntax.optional(
            "--power-iterations N",
            INTEGER,
            "Extra reads of the input that refine the model.",
            defaults.powerIterations());
    tolerance =
        syntax.optional(
            "--tolerance T",
            NUMBER,
            "Iterate until the singular values' estimated relative error is below T.");
    seed = syntax.optional("--seed N", Values.LONG, "Fixes every random choice.", defaults.seed());
  }

  void applyTo(FitOptions.Builder options) {
    if (center.orElse(false) && noCenter.orElse(false)) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION, "--center and --no-center contradict. Leave one out.");
    }
    rank.ifGiven(options::rank);
    method.ifGiven(options::method);
    center.ifGiven(options::center);
    noCenter.ifGiven(off -> options.center(!off));
    scale.ifGiven(options::scale);
    oversample.ifGiven(options::oversample);
    powerIterations.ifGiven(options::powerIterations);
    tolerance.ifGiven(options::tolerance);
    seed.ifGiven(options::seed);
  }
}
