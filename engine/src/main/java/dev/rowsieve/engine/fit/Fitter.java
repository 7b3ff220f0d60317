package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.gate.GateRule;
import dev.rowsieve.engine.gate.Judged;
import dev.rowsieve.engine.gate.Margins;
import dev.rowsieve.engine.gate.Tally;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.pass.CountingSource;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gauge;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.pilot.Sample;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.range.GaussianStart;
import dev.rowsieve.engine.sketch.NormSketch;
import dev.rowsieve.engine.sketch.SketchPlan;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.SplittableRandom;

/// The method, from the first read to the last.
public final class Fitter {
  private final CountingSource input;
  private final FitOptions options;
  private final Workers workers;
  private final SplittableRandom random;
  private final Stopwatch stopwatch = new Stopwatch();

  private Fitter(RowSource rows, FitOptions options, Resources resources) {
    this.options = options;
    input = new CountingSource(rows);
    workers = new Workers(resources);
    random = new SplittableRandom(options.seed());
  }

  /// See [dev.rowsieve.engine.Sieve#fit].
  public static Fit fit(RowSource rows, FitOptions options, Resources resources)
      throws IOException {
    Refusals.checkShape(rows, options);
    RowFigures figures =
        RowFigures.create(
            rows.rowCount(), options.method() == Method.SUBSPACE, resources.spillDirectory());
    try (Arena arena = Arena.ofShared()) {
      return new Fitter(rows, options, resources).run(figures, arena);
    } catch (IOException | RuntimeException | Error e) {
      figures.close();
      throw e;
    }
  }

  private Fit run(RowFigures figures, Arena arena) throws IOException {
    Sample sample =
        Sample.draw(workers, input, Pilot.sampleSize(input, options), random.split(), arena);
    WarmUp.ensure(input.precision());

    Pilot pilot = Pilot.of(workers, sample, options, random.split());
    boolean inMemory = sample.rowCount() == input.rowCount() && options.method() != Method.NORM;
    Passes passes = new Passes(workers, inMemory ? sample : input, options, inMemory);
    stopwatch.lap("pilot");

    SketchPlan plan = SketchPlan.choose(options, input.rowCount(), input.columnCount());
    NormSketch sketch =
        plan.draw(Kernels.best(input.precision()), arena, input.columnCount(), random.split());

    Optional<Estimate> firstStep = passes.measure(pilot, sketch, figures);
    stopwatch.lap("pass_one");

    Margins margins = pilot.margins().withDistortion(plan.distortion());
    Judged rows =
        new Judged(
            figures,
            new GateRule(workers, options, margins, pilot.judgesResiduals())
                .apply(figures, pilot.misfitLimit()));
    Tally tally = Tally.of(workers, rows);
    Refusals.checkRetained(tally, options);
    stopwatch.lap("gate");

    Frame frame =
        firstStep
            .map(Estimate::frame)
            .orElse(pilot.frame())
            .forNorm(tally.largestRetainedNorm(), input.precision());
    double[][] basis;
    if (pilot.start() == null) {
      int width = (int) Math.min(input.columnCount(), (long) pilot.rank() + options.oversample());
      Gauge gauge = new Gauge(pilot.frame(), sketch, null);
      basis =
          GaussianStart.draw(
              workers,
              sample,
              gauge,
              tally.largestRetainedNorm(),
              options.center(),
              width,
              random.split());
    } else {
      basis = firstStep.map(Estimate::directions).orElse(pilot.start().basis());
    }
    Solution solution =
        passes.solve(
            rows,
            frame,
            basis,
            pilot.start() != null && pilot.start().byCovariance(),
            pilot.rank(),
            random.split());
    stopwatch.lap("pass_two");

    Findings findings =
        new Findings(
            options,
            pilot,
            sample.size(),
            plan,
            rows.gate(),
            tally,
            solution,
            passes.count(),
            input,
            stopwatch.laps());
    return new FinishedFit(findings, rows);
  }
}
