package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.cells.WrongCells;
import dev.rowsieve.engine.detect.review.Populations;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.engine.stats.Bulk;
import dev.rowsieve.engine.subspace.TruncatedSvd;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/// What a user should know before trusting a fit, each with what to do about it.
final class Warnings {
  /// Singular values that may be further off than this are worth another read.
  private static final double NOTABLE_ERROR = 0.01;

  private static final double NEAR_BREAKDOWN = 1.0 / 3;

  /// A gate that catches less than this share of all planted faults is nearly blind.
  private static final double NEARLY_BLIND = 1.0 / 3;

  /// The same for `norm`, which is meant for the four kinds in ten that enlarge a row.
  private static final double NEARLY_BLIND_NORM = 0.2;

  private final Findings fit;
  private final List<String> messages = new ArrayList<>();

  private Warnings(Findings fit) {
    this.fit = fit;
  }

  static List<String> of(Findings fit) {
    Warnings warnings = new Warnings(fit);
    warnings.messages.addAll(fit.pilot().warnings());
    warnings.ofFlags();
    warnings.ofMending();
    if (fit.options().method() != Method.NONE) {
      warnings.ofBreakdown();
      warnings.ofSensitivity();
      warnings.ofPopulations();
      warnings.ofSpread();
    }
    warnings.ofModel();
    Optional<String> obstacle = Kernels.fallbackReason();
    if (obstacle.isPresent()) {
      warnings.messages.add("The slower scalar kernels ran, because " + obstacle.get() + ".");
    }
    // None holds text of the user's.
    warnings.messages.replaceAll(OptionNames::spell);
    return List.copyOf(warnings.messages);
  }

  private void ofFlags() {
    double share = fit.flaggedShare();
    // As they are printed, so that 10% is never said to be more than 10%.
    if (Math.round(share * 1000) <= Math.round(fit.options().alpha() * 1000)) {
      return;
    }
    long unusable = fit.counts().unusable();
    if (2 * unusable >= fit.counts().flagged()) {
      messages.add(
          percent(share)
              + " of the rows were flagged, "
              + (unusable == fit.counts().flagged() ? "all" : unusable + " of them")
              + " for gaps: a value is missing or not finite. The model rests on "
              + fit.counts().retained()
              + " of "
              + fit.rowCount()
              + " rows. Leave out the columns that have the gaps"
              + (fit.options().missing() == Missing.FLAG
                  ? ", or pass `missing model` to judge each row on the cells that it has."
                  : "."));
    } else if (flagsWrongCells() && fit.options().drop().isEmpty()) {
      messages.add(
          percent(share)
              + " of the rows were flagged. One wrong cell is enough for that; pass `mend` to have the rest of such a row count in the model.");
    } else if (fit.options().drop().isEmpty()) {
      messages.add(
          percent(share)
              + " of the rows were flagged, more than the "
              + percent(fit.options().alpha())
              + " that `alpha` expects. Look at the flagged rows: raise it if they are bad, and "
              + (fit.options().method() == Method.NORM
                  ? "raise `cutoff`"
                  : "set the share with `drop`")
              + " if they are good.");
    }
  }

  private boolean flagsWrongCells() {
    return fit.scoring().gaps().wrongCells() == WrongCells.FLAG;
  }

  private void ofMending() {
    if (fit.scoring().gaps().wrongCells() == WrongCells.MEND && !fit.options().mend()) {
      messages.add(
          "Most rows have a wrong cell, so such rows were mended and retained, as with `mend`. A retained row may still hold wrong values until it is repaired.");
    }
  }

  /// Only usable rows can mislead the gate, and it sees those with wrong cells mended.
  private void ofBreakdown() {
    long usable = fit.rowCount() - fit.counts().unusable();
    double share = 1 - (double) fit.counts().retained() / (double) usable;
    if (share > (flagsWrongCells() ? 0.5 : NEAR_BREAKDOWN) && fit.options().drop().isEmpty()) {
      messages.add(
          "With "
              + percent(share)
              + (usable < fit.rowCount() ? " of the rows without gaps" : " of the rows")
              + " flagged, the gate is near its breakdown at 50%, where bad rows pass for the normal ones."
              + " Check that the retained rows are the good ones.");
    }
  }

  private void ofSensitivity() {
    Collection<Double> shares = fit.review().sensitivity().values();
    double caught = 0;
    for (double share : shares) {
      caught += share / shares.size();
    }
    double least = fit.options().method() == Method.NORM ? NEARLY_BLIND_NORM : NEARLY_BLIND;
    if (shares.isEmpty()) {
      messages.add(
          "The gate could not be tested, as no sampled row is retained. Remove the flagged rows and fit again.");
    } else if (caught < least && fit.options().drop().orElse(1) > 0) {
      messages.add(
          "The gate is nearly blind in this data: it caught "
              + percent(caught)
              + " of the faults that were planted to test it, so a retained row need not be good. "
              + (fit.options().drop().isPresent()
                  ? "Raise `drop`, or leave it out."
                  : fit.options().method() == Method.NORM
                      ? "Try `method subspace`, which judges more than a row's size."
                      : "Look at the rows with the highest scores, or flag a fixed share with `drop`."));
    }
  }

  private void ofPopulations() {
    Populations two = fit.review().populations();
    if (two != null) {
      messages.add(
          "The retained rows split into two populations: about "
              + Math.round(100 * two.share())
              + "% of them have residuals "
              + Math.rint(10 * two.ratio()) / 10
              + " times those of the others. If they are bad, tell them apart by their residuals and fit again without them.");
    }
  }

  private void ofSpread() {
    Bulk norms = fit.gate().norm().inner().bulk();
    String asked = fit.options().spread().name();
    if (norms.estimator().equals(Bulk.TRIMMED_IQR)) {
      messages.add(
          "Most rows have the same norm, so their "
              + asked
              + " spread is 0 and the trimmed IQR stood in for it. Check for repeated or all-zero rows.");
    } else if (norms.isFloor() && fit.options().method() == Method.NORM) {
      messages.add(
          fit.sketch().distortion() > 0
              ? "Most norms differ by less than the sketch's error, so the norm gate flags only rows that differ by more. Pass `sketch exact`, or lower `epsilon`."
              : "Most norms are equal but for rounding, so the norm gate flags only rows that differ by more. With `method subspace`, their direction counts too.");
    }
  }

  private void ofModel() {
    TruncatedSvd model = fit.model();
    if (model.numericalRank() < model.rank()) {
      messages.add(
          "The retained rows have rank "
              + model.numericalRank()
              + ", below the "
              + model.rank()
              + " of the model. The singular values beyond are 0, and their components are arbitrary"
              + (model.rank() > 1 ? "; lower `rank`." : "."));
    }
    OptionalDouble tolerance = fit.options().tolerance();
    if (tolerance.isPresent() && model.error() > tolerance.getAsDouble()) {
      messages.add(
          "The singular values did not settle to `tolerance`, as the spectrum is nearly flat at this rank. Raise `oversample`, or lower `rank`.");
    } else if (tolerance.isEmpty() && model.error() > NOTABLE_ERROR) {
      messages.add(
          "The singular values may be too small by about "
              + percent(model.error())
              + ". Raise `powerIterations` or set `tolerance`; each iteration reads the input once more.");
    }
  }

  private static String percent(double share) {
    long tenths = Math.round(share * 1000);
    return tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10) + "%";
  }
}
