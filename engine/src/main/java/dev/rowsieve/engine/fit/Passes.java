package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.gate.Tally;
import dev.rowsieve.engine.model.Draw;
import dev.rowsieve.engine.pass.Bookmark;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gauge;
import dev.rowsieve.engine.pass.RangeSums;
import dev.rowsieve.engine.pass.Site;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.pilot.Sample;
import dev.rowsieve.engine.pilot.WarmStart;
import dev.rowsieve.engine.range.CovarianceStep;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.range.GaussianStart;
import dev.rowsieve.engine.range.RangeStep;
import dev.rowsieve.engine.sketch.NormSketch;
import dev.rowsieve.engine.sketch.SketchPlan;
import dev.rowsieve.engine.store.Checkpoint.Step;
import dev.rowsieve.engine.store.Journal;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

/// The full reads of the rows.
final class Passes {
  private final Workers workers;
  private final Site site;
  private final RowSource shape;
  private final FitOptions options;
  private final boolean inMemory;
  private final Journal journal;
  private int count;

  Passes(Workers workers, Site site, FitOptions options, boolean inMemory, Journal journal) {
    this.workers = workers;
    this.site = site;
    shape = site.shape();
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
      Pilot pilot, SketchPlan plan, NormSketch sketch, Optional<Bookmark> earlier)
      throws IOException {
    Bookmark bookmark =
        earlier.isPresent()
            ? earlier.get()
            : inMemory ? new Bookmark() : journal.beginPasses(site, pilot);
    WarmStart start = pilot.start();
    Subspace subspace = pilot.subspace();
    Gate provisional = inMemory || start == null ? null : start.provisional();
    if (start != null && provisional != null) {
      subspace = Objects.requireNonNullElse(subspace, Subspace.NONE).withDirections(start.basis());
    }
    if (bookmark.rowsDone() < shape.rowCount()) {
      site.advance(
          pass(1),
          new Measuring(pilot.frame(), plan, options.seed(), sketch, subspace, provisional),
          bookmark);
      save();
    }
    RangeSums sums = bookmark.sums();
    return start == null || sums == null || sums.rowCount() == 0
        ? Optional.empty()
        : Optional.of(rangeStep().solve(sums, pilot.frame(), start.basis()));
  }

  Site site() {
    return site;
  }

  void reportGate(long rowsDone) {
    (inMemory ? workers : workers.reporting("gate")).report(rowsDone, shape.rowCount());
  }

  /// The second pass, not yet begun. Ω is the `headStart` that the first pass took, or else the
  /// pilot's, or else Gaussian.
  Step firstStep(
      Gate gate,
      Tally tally,
      Pilot pilot,
      Optional<Estimate> headStart,
      Sample sample,
      NormSketch sketch)
      throws IOException {
    double largestNorm = tally.largestRetainedNorm();
    Frame frame =
        headStart
            .map(Estimate::frame)
            .orElse(pilot.frame())
            .forNorm(largestNorm, shape.precision());
    WarmStart start = pilot.start();
    if (start != null) {
      double[][] basis = headStart.map(Estimate::directions).orElse(start.basis());
      return new Step(1, gate, frame, basis, start.byCovariance() && !inMemory, new Bookmark());
    }
    double[][] basis =
        GaussianStart.draw(
            workers,
            sample,
            new Gauge(pilot.frame(), sketch, null),
            largestNorm,
            options.center(),
            (int) Math.min(shape.columnCount(), (long) pilot.rank() + options.oversample()),
            Draw.START.from(options.seed()));
    return new Step(1, gate, frame, basis, false, new Bookmark());
  }

  /// `first` and any further passes. For a variance fraction, `rank` is only a guess.
  Solution solve(Step first, int rank) throws IOException {
    Refinement refinement = new Refinement(shape, options, inMemory);
    Step step = first;
    while (true) {
      journal.begin(step);
      Estimate estimate = take(step);
      save();
      OptionalInt found = refinement.rankOf(estimate, rank);
      boolean inexact = refinement.needsAnother(step, estimate, found);
      if (found.isPresent() && !inexact) {
        return new Solution(estimate, found.getAsInt());
      }
      // In memory, many steps may follow the first, and a wider block converges in fewer.
      boolean widen = !inexact || (inMemory && step.number() == 1);
      double[][] basis =
          widen ? refinement.widened(estimate.directions(), step.number()) : estimate.directions();
      step =
          new Step(step.number() + 1, step.gate(), estimate.frame(), basis, false, new Bookmark());
    }
  }

  private Estimate take(Step step) throws IOException {
    double[][] basis = step.exact() ? new double[0][] : step.basis();
    site.advance(
        pass(1 + step.number()), new Summing(step.gate(), step.frame(), basis), step.summed());
    RangeSums sums = Objects.requireNonNull(step.summed().sums());
    return step.exact()
        ? CovarianceStep.solve(
            sums,
            step.frame(),
            step.basis().length,
            shape.precision(),
            options.center(),
            options.scale())
        : rangeStep().solve(sums, step.frame(), basis);
  }

  private RangeStep rangeStep() {
    return new RangeStep(shape.precision(), options.center(), options.scale());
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
