package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.Standardizer;
import java.io.IOException;
import java.util.function.Predicate;

/// Range-finder steps over the retained rows of a source. Each step is one read.
public record RangeFinder(RowSource source, RowFilter retained, boolean center, boolean scale) {
  /// One step from Ω = `basis`, which is orthonormal. At least one row must be retained.
  private SvdEstimate step(Workers workers, Standardizer standardizer, double[][] basis)
      throws IOException {
    RangeSums sums = new RangePass(retained, standardizer, basis).sumsOf(workers, source);
    return new RangeStep(source.precision(), center, scale).solve(sums, standardizer, basis);
  }

  /// Up to `maxSteps` steps, ending at the first estimate that is `enough`.
  public SvdEstimate converge(
      Workers workers,
      Standardizer standardizer,
      double[][] basis,
      Predicate<SvdEstimate> enough,
      int maxSteps)
      throws IOException {
    SvdEstimate estimate = step(workers, standardizer, basis);
    for (int steps = 1; steps < maxSteps && !enough.test(estimate); steps++) {
      estimate = step(workers, estimate.standardizer(), estimate.directions());
    }
    return estimate;
  }
}
