package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.stats.Bulk;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/// What a user should know before trusting a fit, each with what to do about it.
final class Warnings {
  /// Singular values that may be further off than this are worth another read.
  private static final double NOTABLE_ERROR = 0.01;

  private static final double NEAR_BREAKDOWN = 1.0 / 3;

  private final Findings fit;
  private final List<String> messages = new ArrayList<>();

  private Warnings(Findings fit) {
    this.fit = fit;
  }

  static List<String> of(Findings fit) {
    Warnings warnings = new Warnings(fit);
    warnings.messages.addAll(fit.pilot().warnings());
    if (fit.options().method() != Method.NONE) {
      warnings.ofFlags();
      warnings.ofSpread();
    }
    warnings.ofModel();
    Optional<String> obstacle = Kernels.fallbackReason();
    if (obstacle.isPresent()) {
      warnings.messages.add("The slower scalar kernels ran, because " + obstacle.get() + ".");
    }
    return List.copyOf(warnings.messages);
  }

  private void ofFlags() {
    double share = fit.flaggedShare();
    if (fit.options().drop().isPresent()) {
      return;
    }
    // As they are printed, so that 10% is never said to be more than 10%.
    if (Math.round(share * 1000) > Math.round(fit.options().alpha() * 1000)) {
      messages.add(
          percent(share)
              + " of the rows were flagged, more than the "
              + percent(fit.options().alpha())
              + " that alpha expects. Look at the flagged rows: raise alpha if they are bad, and "
              + (fit.gate().misfit() == null ? "the cutoff" : "try another rank")
              + " if they are good.");
    }
    if (share > NEAR_BREAKDOWN) {
      messages.add(
          "With "
              + percent(share)
              + " of the rows flagged, the gate is near its breakdown at 50%, where bad rows pass for the normal ones."
              + " Check that the retained rows are the good ones.");
    }
  }

  private void ofSpread() {
    Bulk norms = fit.gate().norm().bulk();
    String asked = fit.options().spread().name();
    if (norms.estimator().equals(Bulk.TRIMMED_IQR)) {
      messages.add(
          "Most rows have the same norm, so their "
              + asked
              + " spread is 0 and the trimmed IQR stood in for it. Check for repeated or all-zero rows.");
    } else if (norms.isFloor() && fit.options().method() == Method.NORM) {
      messages.add(
          fit.sketch().distortion() > 0
              ? "Most norms differ by less than the sketch's error, so the norm gate flags only rows that differ by more. Take exact norms, or lower epsilon."
              : "Most norms are equal but for rounding, so the norm gate flags only rows that differ by more. The subspace method also looks at their direction.");
    }
  }

  private void ofModel() {
    Solution model = fit.model();
    if (model.numericalRank() < model.rank()) {
      messages.add(
          "The retained rows have rank "
              + model.numericalRank()
              + ", below the "
              + model.rank()
              + " of the model. The singular values beyond are 0, and their components are arbitrary"
              + (model.rank() > 1 ? "; lower the rank." : "."));
    }
    OptionalDouble tolerance = fit.options().tolerance();
    if (tolerance.isPresent() && model.error() > tolerance.getAsDouble()) {
      messages.add(
          "The singular values did not settle to the tolerance, as the spectrum is nearly flat at this rank. Raise the oversampling, or lower the rank.");
    } else if (tolerance.isEmpty() && model.error() > NOTABLE_ERROR) {
      messages.add(
          "The weakest singular values may be too small by as much as "
              + percent(model.error())
              + ". Add power iterations or set a tolerance; each iteration reads the input once more.");
    }
  }

  private static String percent(double share) {
    long tenths = Math.round(share * 1000);
    return tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10) + "%";
  }
}
