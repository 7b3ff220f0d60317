package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.model.Draw;
import dev.rowsieve.engine.pass.Bookmark;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gauge;
import dev.rowsieve.engine.pass.MeasurePass;
import dev.rowsieve.engine.pass.RangeSums;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.RowFilter;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.pilot.WarmStart;
import dev.rowsieve.engine.range.CovarianceStep;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.range.RangeFinder;
import dev.rowsieve.engine.range.RangeStep;
import dev.rowsieve.engine.sketch.NormSketch;
import dev.rowsieve.engine.store.Checkpoint.Step;
import dev.rowsieve.engine.store.Journal;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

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
  private final Journal journal;
  private int count;

  Passes(Workers workers, RowSource source, FitOptions options, boolean inMemory, Journal journal) {
    this.workers = workers;
    this.source = source;
    this.options = options;
    this.inMemory = inMemory;
    this.journal = journal;
  }

  /// Full reads of the rows so far, those of an earlier run included.
  int count() {
    return inMemory ? 1 : count;
  }

  /// The first pass, or what an `earlier` run left of it. Returns its range-finder step, if it took
  /// one.
  Optional<Estimate> measure(
      Pilot pilot, NormSketch sketch, RowFigures figures, Optional<Bookmark> earlier)
      throws IOException {
    Bookmark bookmark =
        earlier.isPresent()
            ? earlier.get()
            : inMemory ? new Bookmark() : journal.beginPasses(source, pilot, figures);
    WarmStart start = pilot.start();
    Subspace subspace = pilot.subspace();
    Gate provisional = inMemory || start == null ? null : start.provisional();
    if (start != null && provisional != null) {
      subspace =
          Objects.requireNonNullElse(subspace, Subspace.uncorrected(new double[0][]))
              .withDirections(start.basis());
    }
    if (bookmark.rowsDone() < source.rowCount()) {
      MeasurePass.run(
          pass(1),
          source,
          new Gauge(pilot.frame(), sketch, subspace),
          provisional,
          figures,
          bookmark);
      save();
    }
    RangeSums sums = bookmark.sums();
    return start == null || sums == null || sums.rowCount() == 0
        ? Optional.empty()
        : Optional.of(
            new RangeStep(source.precision(), options.center(), options.scale())
                .solve(sums, pilot.frame(), start.basis()));
  }

  /// The second pass, not yet begun.
  Step firstStep(Gate gate, Frame frame, double[][] basis, boolean exact) {
    // A wider block converges in fewer steps.
    return new Step(
        1, gate, frame, inMemory ? widened(basis, 0) : basis, exact && !inMemory, new Bookmark());
  }

  /// `first` and any further passes. For a variance fraction, `rank` is only a guess.
  Solution solve(RowFilter retained, Step first, int rank) throws IOException {
    RangeFinder finder = new RangeFinder(source, retained, options.center(), options.scale());
    Step step = first;
    while (true) {
      journal.begin(step);
      Workers pass = pass(1 + step.number());
      Estimate estimate =
          step.exact()
              ? finder.exactStep(pass, step.frame(), step.basis().length, step.summed())
              : finder.step(pass, step.frame(), step.basis(), step.summed());
      save();
      OptionalInt found = rankOf(estimate, rank);
      boolean inexact = needsAnother(step, estimate, found);
      if (found.isPresent() && !inexact) {
        return new Solution(estimate, found.getAsInt());
      }
      double[][] basis =
          inexact ? estimate.directions() : widened(estimate.directions(), step.number());
      step =
          new Step(step.number() + 1, step.gate(), estimate.frame(), basis, false, new Bookmark());
    }
  }

  /// Whether a step of the same width is to follow.
  private boolean needsAnother(Step step, Estimate estimate, OptionalInt rank) {
    long unasked = step.number() - 1L - options.powerIterations();
    if (unasked < 0 || (unasked == 0 && !estimate.wellConditioned())) {
      return true;
    }
    if (rank.isEmpty()) {
      return false;
    }
    if (step.exact() && !CovarianceStep.resolves(estimate, rank.getAsInt(), source.precision())) {
      return true;
    }
    double tolerance = Math.min(options.tolerance().orElse(1), inMemory ? IN_MEMORY_TOLERANCE : 1);
    return tolerance < 1 && !estimate.isWithin(tolerance, rank.getAsInt()) && unasked < MAX_STEPS;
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

  private double[][] widened(double[][] basis, int afterStep) {
    return Basis.of(source.columnCount(), basis)
        .fillRandomly(
            Draw.WIDENING.from(options.seed() + afterStep),
            basis.length + Math.max(10, basis.length / 2))
        .vectors();
  }

  private void save() {
    if (!inMemory) {
      journal.saveIfWorthIt();
    }
  }

  private Workers pass(int number) {
    count = number;
    if (inMemory) {
      return workers;
    }
    long planned = 2L + options.powerIterations();
    return workers.reporting(
        "pass "
            + number
            + (number <= planned && options.tolerance().isEmpty() ? " of " + planned : ""));
  }
}
