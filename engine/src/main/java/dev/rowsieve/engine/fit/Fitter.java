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
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.pass.CountingSource;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gauge;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.pilot.Sample;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.range.GaussianStart;
import dev.rowsieve.engine.sketch.NormSketch;
import dev.rowsieve.engine.sketch.SketchPlan;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/// The method, from the first read to the last.
public final class Fitter {
  /// Columns of a warm-started Ω that stay Gaussian, to find a direction that the pilot missed.
  private static final int FRESH_DIRECTIONS = 2;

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
    Pilot pilot = Pilot.of(workers, sample, options, random.split());
    boolean inMemory = sample.rowCount() == input.rowCount() && options.method() != Method.NORM;
    Passes passes = new Passes(workers, inMemory ? sample : input, options, inMemory);
    stopwatch.lap("pilot");

    SketchPlan plan = SketchPlan.choose(options, input.rowCount(), input.columnCount());
    NormSketch sketch =
        plan.draw(Kernels.best(input.precision()), arena, input.columnCount(), random.split());
    double[][] warmBasis = warmBasis(pilot);
    Optional<Estimate> firstStep = passes.measure(pilot, sketch, warmBasis, figures);
    stopwatch.lap("pass_one");

    Margins margins = pilot.margins().withDistortion(plan.distortion());
    Judged rows =
        new Judged(
            figures,
            new GateRule(workers, options, margins, pilot.judgesResiduals()).apply(figures));
    Tally tally = Tally.of(workers, rows);
    Refusals.checkRetained(tally, options);
    stopwatch.lap("gate");

    Frame frame =
        firstStep
            .map(Estimate::frame)
            .orElse(pilot.frame())
            .forNorm(tally.largestRetainedNorm(), input.precision());
    double[][] basis = firstStep.map(Estimate::directions).orElse(warmBasis);
    if (options.method() == Method.NORM) {
      Gauge gauge = new Gauge(pilot.frame(), sketch, null);
      basis =
          GaussianStart.draw(
              workers,
              sample,
              gauge,
              tally.largestRetainedNorm(),
              options.center(),
              width(pilot),
              random.split());
    }
    Solution solution = passes.solve(rows, frame, basis, pilot.rank(), random.split());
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

  private int width(Pilot pilot) {
    return (int) Math.min(input.columnCount(), (long) pilot.rank() + options.oversample());
  }

  /// The pilot's directions, starting with those of its subspace, and a few fresh ones.
  private double[][] warmBasis(Pilot pilot) {
    if (options.method() == Method.NORM) {
      return new double[0][];
    }
    Subspace subspace = pilot.subspace();
    int needed = Math.max(pilot.rank(), subspace == null ? 0 : subspace.rank());
    int width = Math.max(needed, width(pilot));
    int fresh = width == input.columnCount() ? 0 : Math.min(FRESH_DIRECTIONS, (width - needed) / 2);
    double[][] known =
        Arrays.copyOf(pilot.directions(), Math.min(pilot.directions().length, width - fresh));
    return Basis.of(input.columnCount(), known).fillRandomly(random.split(), width).vectors();
  }
}
