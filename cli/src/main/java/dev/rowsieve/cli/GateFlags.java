package dev.rowsieve.cli;

import static dev.rowsieve.cli.Values.INTEGER;
import static dev.rowsieve.cli.Values.NUMBER;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.Spread;

/// The options that decide which rows are flagged.
final class GateFlags {
  private final Option<Double> cutoff;
  private final Option<Double> alpha;
  private final Option<Double> epsilon;
  private final Option<Double> failureProbability;
  private final Option<SketchFamily> sketch;
  private final Option<Integer> sketchSize;
  private final Option<Spread> spread;
  private final Option<Boolean> twoSided;
  private final Option<Integer> rounds;
  private final Option<Double> drop;

  private final Option<Missing> missing;

  GateFlags(Syntax syntax, FitOptions defaults) {
    missing =
        syntax.optional(
            "--missing RULE",
            Values.oneOf(Missing.values()),
            "For a null, NA or NaN: flag the row, fill in the column's mean, or error.",
            defaults.missing());
    cutoff =
        syntax.optional(
            "--cutoff C",
            NUMBER,
            "Robust deviations from the median norm to the norm threshold.",
            defaults.cutoff());
    alpha =
        syntax.optional(
            "--alpha A",
            NUMBER,
            "The share of bad rows to expect at most. Flagging more gives a warning.",
            defaults.alpha());
    epsilon =
        syntax.optional(
            "--epsilon E",
            NUMBER,
            "The relative error that a sketch may add to a squared norm.",
            defaults.epsilon());
    failureProbability =
        syntax.optional(
            "--failure-probability P",
            NUMBER,
            "The accepted chance that the sketch exceeds epsilon, or that the residual gate flags"
                + " any row of clean normal data.",
            defaults.failureProbability());
    sketch =
        syntax.optional(
            "--sketch FAMILY",
            Values.oneOf(SketchFamily.values()),
            "How norms are measured: auto, exact, gaussian, sparse or srht.",
            defaults.sketch());
    sketchSize =
        syntax.optional(
            "--sketch-size N",
            INTEGER,
            "The sketch's width.",
            "from epsilon, alpha, the failure probability and the row count");
    spread =
        syntax.optional(
            "--spread ESTIMATOR",
            Values.oneOf(Spread.values()),
            "The robust deviation: mad, iqr, trimmed or winsorized.",
            defaults.spread());
    twoSided = syntax.flag("--two-sided", "Also flag rows whose norm is too small.");
    rounds =
        syntax.optional(
            "--rounds N",
            INTEGER,
            "How often the gate runs, each time on the rows still retained.",
            defaults.rounds());
    drop =
        syntax.optional(
            "--drop FRACTION",
            NUMBER,
            "Flag exactly this share of the rows, the worst by score, in place of thresholds.");
  }

  void applyTo(FitOptions.Builder options) {
    missing.ifGiven(options::missing);
    cutoff.ifGiven(options::cutoff);
    alpha.ifGiven(options::alpha);
    epsilon.ifGiven(options::epsilon);
    failureProbability.ifGiven(options::failureProbability);
    sketch.ifGiven(options::sketch);
    sketchSize.ifGiven(options::sketchSize);
    spread.ifGiven(options::spread);
    twoSided.ifGiven(options::twoSided);
    rounds.ifGiven(options::rounds);
    drop.ifGiven(options::drop);
  }
}
