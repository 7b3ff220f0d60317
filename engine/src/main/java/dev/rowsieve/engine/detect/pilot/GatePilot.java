package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.detect.Cut;
import dev.rowsieve.engine.detect.GateRule;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.KnownRows;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.SparseRows;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.stats.Bulk;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/// What the gate learns from the sample: a survey of all rows but the grossest, a robust half of
/// them, and then refits to the rows that each fit's own cuts pass.
///
/// @param rows the rows that pass
/// @param cuts the sample's, of every figure but the norm
/// @param directions the strongest of the last fit, which may be more than the gate's rank
/// @param jitter how far each column may be off for no fault, in the model's scaling
@SuppressWarnings("ArrayRecordComponent")
public record GatePilot(
    GoodRowModel model, RowSet rows, List<Cut> cuts, double[][] directions, double[] jitter) {
  /// A row this many robust deviations above the median length takes no part in the survey.
  private static final double FAR = 4;

  /// The share of a step by which a tied column may be off. A half has less of the rare values, so
  /// its fit allows more.
  private static final double JITTER = 0.3;

  private static final double CORE_JITTER = 0.5;
  private static final int MOST_REFITS = 5;

  /// The half's own tails are long, so the first refits admit only rows of the survey, by cuts that
  /// are not stretched, and the very first at most this share of the rows.
  private static final int CAUTIOUS_REFITS = 2;

  private static final double FIRST_SHARE = 0.75;

  /// When more than this share of the rows fail, as many of the worst that pass are left out of the
  /// next fit. Mildly bad rows would otherwise bend it until they all look good.
  private static final double MANY = 0.08;

  /// A refit that would change no more than this share of the rows is left out.
  private static final double SETTLED = 0.005;

  /// A column that is this many times quieter than most is dead, so a row that moves in it is far
  /// out.
  private static final double DEAD = 1e6;

  /// Data of several modes is grown from this share of its rows, which leaves out the grossest.
  private static final double MODES_SHARE = 0.9;

  private static final int PROBED_COLUMNS = 4;

  /// The fewest directions that it holds at once, given the rank that the user fixed, or 0.
  public static int leastWidth(int givenRank) {
    return Math.max(ScaledFits.START_WIDTH, givenRank + 10);
  }

  /// Whether it holds the whole spectrum of rows this narrow.
  public static boolean takesAllDirections(int columnCount) {
    return columnCount <= GateRank.NARROW;
  }

  /// The most directions that it holds at once, as it does where the spectrum has no early edge.
  public static int mostWidth(int givenRank, int columnCount) {
    return Math.max(GateRank.most(givenRank, columnCount), givenRank) + 10;
  }

  /// `usable` is not empty. `input` is the matrix that the sample was drawn from.
  public static GatePilot study(
      Workers workers,
      Sample sample,
      RowSet usable,
      MatrixShape input,
      FitOptions options,
      SplittableRandom random)
      throws IOException {
    SampleRows rows = SampleRows.of(workers, sample, usable, input.rowCount());
    ColumnProfile profile = ColumnProfile.of(workers, sample, rows.rows());
    RowSet near = near(workers, sample, rows.rows(), profile);
    int half = Math.min(rows.rows().size() / 2 + 1, near.size());

    ColumnSums sums = ColumnSums.of(workers, sample, near, profile);
    double[] steps = new double[sample.columnCount()];
    Arrays.setAll(steps, j -> Math.max(profile.typical()[j], sums.step(j)));
    int givenRank = options.rank() instanceof Rank.Fixed(int count) ? count : 0;
    ScaledFits fits = new ScaledFits(workers, sample, profile, steps, givenRank, random);
    ScaledFit survey = fits.fit(sums, near, null, JITTER, 3);
    RobustStart start = RobustStart.find(fits, survey, half, rows.rows().size());

    KnownRows known = KnownRows.probing(profile.mostDistinct(PROBED_COLUMNS), sample.size());
    for (int row : usable.rows()) {
      known.admit(sample.values(), sample.precision(), (long) row * sample.columnCount());
    }
    boolean byEntries = input.isSparse() || rows.density() <= SparseRows.MOST_DENSITY;
    Calibration calibration =
        new Calibration(fits, rows, survey, start.groups(), known, byEntries, options.scale());
    return grow(calibration, fits.fit(start.core(), survey, CORE_JITTER, 2), near, half);
  }

  private static RowSet near(Workers workers, Sample sample, RowSet rows, ColumnProfile profile)
      throws IOException {
    double[] scales = ColumnProfile.lift(profile.typical(), profile.typical(), _ -> DEAD);
    Standardizer standardizer = new Standardizer(profile.medians(), scales, 1);
    double[] lengths = MeasurePass.norms(workers, sample, MeasuringSetup.exact(standardizer, null));
    Bulk bulk = rows.bulk(lengths);
    return rows.atMost(
        lengths, bulk.median() + FAR * Math.max(bulk.spread(), 0.05 * bulk.median()));
  }

  private static GatePilot grow(Calibration calibration, ScaledFit core, RowSet near, int half)
      throws IOException {
    RowSet all = calibration.rows().rows();
    ScaledFit fit = core;
    for (int round = 0; ; round++) {
      boolean cautious = round < CAUTIOUS_REFITS;
      GoodRowModel model = calibration.model(fit);
      SampleVerdict verdict =
          SampleVerdict.of(calibration.fits(), all, model, cautious ? 1 : GateRule.STRETCH);
      RowSet passed = verdict.passed(cautious ? near : all);
      int failed = near.size() - verdict.passed(near).size();
      int count = passed.size();
      if (round > 0 || failed < SeparateGroups.FOREIGN * all.size()) {
        count -= Math.max(0, failed - (int) (MANY * all.size()));
      }
      count = round == 0 ? Math.min(count, (int) (FIRST_SHARE * all.size())) : count;
      if (!cautious && count - fit.rows().size() > SeparateGroups.FOREIGN * all.size()) {
        // Cuts that reach a whole further mode reach the gross rows too, which would rule its fit.
        count = Math.min(count, (int) Math.ceil(MODES_SHARE * all.size()));
      }
      RowSet next = verdict.best(passed, Math.max(half, count));
      if (round == MOST_REFITS
          || (!cautious && next.difference(fit.rows()) <= SETTLED * all.size())) {

        if (2 * passed.size() <= all.size() && core.rows().size() < MODES_SHARE * all.size()) {
          // No half of the rows is the good one, so the data is made of several modes.
          RowSet most = verdict.best(passed, (int) Math.ceil(MODES_SHARE * all.size()));
          return grow(calibration, calibration.fits().fit(most, fit, JITTER, 2), all, half);
        }
        RowSet good = verdict.best(passed, Math.max(half, passed.size()));
        return new GatePilot(model, good, verdict.cuts(), fit.directions(), fit.jitter());
      }
      fit = calibration.fits().fit(next, fit, round == 0 ? CORE_JITTER : JITTER, 1);
    }
  }
}
