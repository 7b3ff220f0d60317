package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gauge;
import dev.rowsieve.engine.pass.MeasurePass;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.RowFilter;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.pilot.WarmStart;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.range.RangeFinder;
import dev.rowsieve.engine.range.RangeStep;
import dev.rowsieve.engine.sketch.NormSketch;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;

/// The full reads of the rows, and how many of them the options call for.
final class Passes {
  /// The most steps that a tolerance may add.
  private static final int MAX_STEPS = 100;

  /// Rows that are in memory are solved to this, since a step costs no read.
  private static final double IN_MEMORY_TOLERANCE = 1e-9;

  private final Workers workers;
  private final RowSource source;
  private final FitOptions options;
  private final boolean inMemory;
  private int count;

  Passes(Workers workers, RowSource source, FitOptions options, boolean inMemory) {
    this.workers = workers;
    this.source = source;
    this.options = options;
    this.inMemory = inMemory;
  }

  /// Full reads of the input so far.
  int count() {
    return inMemory ? 1 : count;
  }

  /// The first pass. Returns its range-finder step, if it took one.
  Optional<Estimate> measure(Pilot pilot, NormSketch sketch, RowFigures figures)
      throws IOException {
    WarmStart start = pilot.start();
    if (inMemory || start == null || start.provisional() == null) {
      MeasurePass.run(
          next(), source, new Gauge(pilot.frame(), sketch, pilot.subspace()), null, figures);
      return Optional.empty();
    }
    Subspace subspace =
        Objects.requireNonNullElse(pilot.subspace(), Subspace.uncorrected(new double[0][]));
    Gauge gauge = new Gauge(pilot.frame(), sketch, subspace.withDirections(start.basis()));
    RangeStep step = new RangeStep(source.precision(), options.center(), options.scale());
    return MeasurePass.run(next(), source, gauge, start.provisional(), figures)
        .filter(sums -> sums.rowCount() > 0)
        .map(sums -> step.solve(sums, pilot.frame(), start.basis()));
  }

  /// The second pass and any further ones. For a variance fraction, `rank` is only a guess.
  Solution solve(
      RowFilter retained,
      Frame frame,
      double[][] start,
      boolean exact,
      int rank,
      SplittableRandom random)
      throws IOException {
    RangeFinder finder = new RangeFinder(source, retained, options.center(), options.scale());
    // A wider block converges in fewer steps.
    Estimate estimate =
        exact && !inMemory
            ? finder.exactStep(next(), frame, start.length)
            : finder.step(next(), frame, inMemory ? widened(start, random) : start);
    for (int i = 0; i < options.powerIterations(); i++) {
      estimate = finder.step(next(), estimate);
    }
    if (!estimate.wellConditioned()) {
      estimate = finder.step(next(), estimate);
    }
    double tolerance = Math.min(options.tolerance().orElse(1), inMemory ? IN_MEMORY_TOLERANCE : 1);
    int steps = 0;
    while (true) {
      OptionalInt found = rankOf(estimate, rank);
      if (found.isEmpty()) {
        estimate = finder.step(next(), estimate.frame(), widened(estimate.directions(), random));
      } else if (tolerance < 1
          && !estimate.isWithin(tolerance, found.getAsInt())
          && steps++ < MAX_STEPS) {
        estimate = finder.step(next(), estimate);
      } else {
        return new Solution(estimate, found.getAsInt());
      }
    }
  }

  /// Empty if a variance fraction needs more directions than the estimate has.
  private OptionalInt rankOf(Estimate estimate, int planned) {
    if (!(options.rank() instanceof Rank.Variance(double fraction))) {
      return OptionalInt.of((int) Math.min(planned, estimate.rowCount()));
    }
    int most = (int) Math.min(source.columnCount(), estimate.rowCount());
    OptionalInt rank = estimate.rankFor(fraction);
    return rank.isEmpty() && estimate.directions().length >= most ? OptionalInt.of(most) : rank;
  }

  private double[][] widened(double[][] basis, SplittableRandom random) {
    return Basis.of(source.columnCount(), basis)
        .fillRandomly(random, basis.length + Math.max(10, basis.length / 2))
        .vectors();
  }

  private Workers next() {
    count++;
    if (inMemory) {
      return workers;
    }
    long planned = 2L + options.powerIterations();
    return workers.reporting(
        "pass "
            + count
            + (count <= planned && options.tolerance().isEmpty() ? " of " + planned : ""));
  }
}
