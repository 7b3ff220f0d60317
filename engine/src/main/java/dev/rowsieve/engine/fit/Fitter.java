package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.gate.GateRule;
import dev.rowsieve.engine.gate.Margins;
import dev.rowsieve.engine.gate.Tally;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.model.Draw;
import dev.rowsieve.engine.model.Standard;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.Shard;
import dev.rowsieve.engine.pass.Site;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.pilot.ColumnCentres;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.pilot.Sample;
import dev.rowsieve.engine.pilot.WholeNumbers;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.sketch.NormSketch;
import dev.rowsieve.engine.sketch.SketchPlan;
import dev.rowsieve.engine.store.Checkpoint.Reads;
import dev.rowsieve.engine.store.Checkpoint.Step;
import dev.rowsieve.engine.store.Journal;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.SplittableRandom;

/// The method, from the first read to the last.
record Fitter(
    Site input,
    Gaps gaps,
    FitOptions options,
    Workers workers,
    Journal journal,
    Stopwatch stopwatch) {
  /// A fitter that sees `rows` with their missing values treated.
  static Fitter of(
      Site rows, FitOptions options, Workers workers, Journal journal, Stopwatch stopwatch)
      throws IOException {
    double[] centres = new double[0];
    if (options.missing() == Missing.MEAN) {
      try (Arena arena = Arena.ofShared()) {
        centres = ColumnCentres.of(drawSample(rows, options, workers, arena));
      }
    }
    Gaps gaps = new Gaps(options.missing(), centres);
    return new Fitter(rows.treated(gaps), gaps, options, workers, journal, stopwatch);
  }

  Findings run() throws IOException {
    try (Arena arena = Arena.ofShared()) {
      Optional<Reads> earlier = journal.resumePasses(workers, input);
      Sample sample = drawSample(input, options, workers, arena);
      Pilot pilot = pilot(sample, earlier);
      Passes passes = passes(sample, earlier);
      stopwatch.lap("pilot");

      SketchPlan plan = Measuring.plan(options, input.shape());
      NormSketch sketch = drawSketch(plan, arena);
      Optional<Estimate> headStart =
          passes.measure(pilot, plan, sketch, earlier.map(Reads::measured));
      stopwatch.lap("pass_one");

      Optional<Step> begun = earlier.map(Reads::step);
      passes.reportGate(0);
      Gate gate = begun.isPresent() ? begun.get().gate() : gate(pilot, sample, plan, passes.site());
      Tally tally = Tally.of(workers, passes.site(), gate);
      Refusals.checkRetained(tally, options);
      passes.reportGate(input.rowCount());
      stopwatch.lap("gate");

      Step step =
          begun.isPresent()
              ? begun.get()
              : passes.firstStep(gate, tally, pilot, headStart, sample, sketch);
      Solution solution = passes.solve(step, pilot.rank());
      stopwatch.lap("pass_two");

      return new Findings(
          options,
          input.rowCount(),
          pilot,
          sample.size(),
          standard(pilot, plan, gate),
          tally,
          solution,
          passes.count());
    }
  }

  private static Sample drawSample(Site rows, FitOptions options, Workers workers, Arena arena)
      throws IOException {
    return Sample.draw(
        workers,
        rows,
        Pilot.sampleSize(rows.shape(), options),
        Draw.SAMPLE.from(options.seed()),
        arena);
  }

  private Pilot pilot(Sample sample, Optional<Reads> earlier) throws IOException {
    WarmUp.ensure(sample.precision());
    return earlier.isPresent()
        ? earlier.get().pilot()
        : Pilot.of(workers, sample, options, random(Draw.PILOT));
  }

  /// Where the sample is the whole input, the passes run over it in memory.
  private Passes passes(Sample sample, Optional<Reads> earlier) {
    boolean inMemory = earlier.isEmpty() && Pilot.solvesInMemory(input.shape(), options);
    Site site = inMemory ? Shard.of(sample, figuresFor(sample)) : input;
    return new Passes(workers, site, options, inMemory, journal);
  }

  private NormSketch drawSketch(SketchPlan plan, Arena arena) {
    RowSource shape = input.shape();
    return plan.draw(
        Kernels.best(shape.precision()), arena, shape.columnCount(), random(Draw.SKETCH));
  }

  private RowFigures figuresFor(Sample sample) {
    return input instanceof Shard atHand
        ? atHand.figures()
        : RowFigures.inMemory(sample.size(), options.method() == Method.SUBSPACE);
  }

  private Gate gate(Pilot pilot, Sample sample, SketchPlan plan, Site site) throws IOException {
    Margins margins =
        WholeNumbers.allowFor(pilot.margins(), sample, pilot.frame())
            .withDistortion(plan.distortion());
    GateRule rule = new GateRule(workers, options, margins, pilot.judgesResiduals());
    try {
      return rule.apply(site, pilot.misfitLimit());
    } catch (RowsieveException e) {
      throw Refusals.blamingColumn(e, sample);
    }
  }

  private Standard standard(Pilot pilot, SketchPlan plan, Gate gate) {
    return new Standard(
        input.shape().precision(),
        pilot.frame(),
        plan,
        options.seed(),
        pilot.subspace(),
        gate,
        gaps);
  }

  private SplittableRandom random(Draw draw) {
    return draw.from(options.seed());
  }
}
