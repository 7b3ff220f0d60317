package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.model.Draw;
import dev.rowsieve.engine.range.CovarianceStep;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.store.Checkpoint.Step;
import java.util.OptionalInt;

/// Decides whether a range-finder step is the last, and how wide the next one is.
///
/// @param inMemory whether a step costs no read
record Refinement(RowSource shape, FitOptions options, boolean inMemory) {
  /// The most steps that a tolerance may add.
  private static final int MAX_STEPS = 100;

  /// Rows that are in memory are solved to this.
  private static final double IN_MEMORY_TOLERANCE = 1e-9;

  /// Whether a step of the same width is to follow.
  boolean needsAnother(Step step, Estimate estimate, OptionalInt rank) {
    long unasked = step.number() - 1L - options.powerIterations();
    if (unasked < 0 || (unasked == 0 && !estimate.wellConditioned())) {
      return true;
    }
    if (rank.isEmpty()) {
      return false;
    }
    if (step.exact() && !CovarianceStep.resolves(estimate, rank.getAsInt(), shape.precision())) {
      return true;
    }
    double tolerance = Math.min(options.tolerance().orElse(1), inMemory ? IN_MEMORY_TOLERANCE : 1);
    return tolerance < 1 && !estimate.isWithin(tolerance, rank.getAsInt()) && unasked < MAX_STEPS;
  }

  /// Empty if a variance fraction needs more directions than the estimate has.
  OptionalInt rankOf(Estimate estimate, int planned) {
    if (!(options.rank() instanceof Rank.Variance(double fraction))) {
      return OptionalInt.of((int) Math.min(planned, estimate.rowCount()));
    }
    int most = (int) Math.min(shape.columnCount(), estimate.rowCount());
    OptionalInt rank = estimate.rankFor(fraction);
    return rank.isEmpty() && estimate.directions().length >= most ? OptionalInt.of(most) : rank;
  }

  double[][] widened(double[][] basis, int afterStep) {
    return Basis.of(shape.columnCount(), basis)
        .fillRandomly(
            Draw.WIDENING.from(options.seed() + afterStep),
            basis.length + Math.max(10, basis.length / 2))
        .vectors();
  }
}
