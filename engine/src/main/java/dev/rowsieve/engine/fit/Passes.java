package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.FlagCounts;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.review.Review;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.spill.FigureBlock;
import dev.rowsieve.engine.spill.FigureTable;
import dev.rowsieve.engine.store.Checkpoint;
import dev.rowsieve.engine.store.CheckpointJournal;
import dev.rowsieve.engine.subspace.Pass;
import dev.rowsieve.engine.subspace.PassState;
import dev.rowsieve.engine.subspace.RangePlan;
import dev.rowsieve.engine.subspace.RangeSums;
import dev.rowsieve.engine.subspace.pilot.Pilot;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Runs the steps of a fit, with their progress, timings and checkpoints. Where an earlier run has
/// finished a step, its result comes from the checkpoint.
final class Passes {
  /// A step that runs only if no checkpoint has its result.
  @FunctionalInterface
  interface Work<T> {
    T run() throws IOException;
  }

  private final Workers workers;
  private final Site site;
  private final FitOptions options;
  private final CheckpointJournal journal;
  private final Stopwatch stopwatch;
  private final boolean inMemory;
  private final Checkpoint.@Nullable Reads earlier;
  private final Checkpoint.@Nullable SecondPass begun;
  private int count;

  Passes(
      Workers workers,
      Site input,
      Sample sample,
      FitOptions options,
      CheckpointJournal journal,
      Stopwatch stopwatch) {
    this.workers = workers;
    this.options = options;
    this.journal = journal;
    this.stopwatch = stopwatch;
    earlier = journal.earlier().map(Checkpoint::passes).orElse(null);
    begun = earlier == null ? null : earlier.step();
    inMemory = earlier == null && Pilot.solvesInMemory(input.shape(), options);
    site = inMemory ? Shard.of(sample, figuresFor(input)) : input;
  }

  private FigureTable figuresFor(Site input) {
    List<String> names = Figures.names(Figures.of(options));
    return input instanceof Shard atHand
        ? atHand.figures()
        : FigureTable.of(FigureBlock.zeros(names, (int) input.rowCount()), 0);
  }

  /// Whether the sample is the whole input, so that the passes run over it and cost no read.
  boolean areInMemory() {
    return inMemory;
  }

  Site site() {
    return site;
  }

  Pilot pilot(Work<Pilot> study) throws IOException {

    Pilot pilot = earlier != null ? earlier.pilot() : study.run();
    stopwatch.lap("pilot");
    return journal.redoesPasses()
        ? pilot.withWarning(
            "The checkpoint is from a release with another gate, so its passes were done again. Any spilled rows were kept.")
        : pilot;
  }

  /// The first pass. Returns the sums of its range-finder step, if it took one.
  @Nullable RangeSums measure(Pilot pilot, MeasurePass pass) throws IOException {
    PassState state =
        earlier != null
            ? earlier.measured()
            : inMemory ? new PassState() : journal.beginPasses(site, pilot);
    if (state.rowsDone() < site.rowCount()) {
      read(1, pass, state);
    }
    stopwatch.lap("pass_one");
    return state.sums();
  }

  Gate gate(Work<Gate> cut) throws IOException {
    reporting("gate").report(0, site.rowCount());
    return begun != null ? begun.gate() : cut.run();
  }

  FlagCounts count(Gate gate) throws IOException {
    FlagCounts counts = FlagCounts.of(workers, site, gate);
    reporting("gate").report(site.rowCount(), site.rowCount());
    stopwatch.lap("gate");
    return counts;
  }

  RangePlan firstStep(Work<RangePlan> plan) throws IOException {
    return begun != null ? begun.plan() : plan.run();
  }

  /// The second pass, or a later one.
  RangeSums sum(RangePlan step, Gate gate) throws IOException {
    boolean resumes = begun != null && begun.plan().number() == step.number();
    Checkpoint.SecondPass pass =
        begun != null && resumes ? begun : new Checkpoint.SecondPass(gate, step, new PassState());
    journal.begin(pass);
    read(1 + step.number(), step.pass(gate), pass.summed());
    return Objects.requireNonNull(pass.summed().sums());
  }

  /// Returns the full reads of the rows, those of an earlier run included.
  int finish() {
    stopwatch.lap("pass_two");
    return inMemory ? 1 : count;
  }

  Review review(Work<Review> study) throws IOException {
    Review review = study.run();
    stopwatch.lap("review");
    return review;
  }

  private void read(int number, Pass pass, PassState state) throws IOException {
    count = number;
    long planned = 2L + options.powerIterations();
    boolean endIsKnown = number <= planned && options.tolerance().isEmpty();
    pass.complete(reporting("pass " + number + (endIsKnown ? " of " + planned : "")), site, state);
    if (!inMemory) {
      journal.saveIfWorthIt();
    }
  }

  private Workers reporting(String step) {
    return inMemory ? workers : workers.reporting(step);
  }
}
