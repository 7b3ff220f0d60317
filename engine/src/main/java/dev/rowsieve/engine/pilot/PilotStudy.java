package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.gate.Margins;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Judge;
import dev.rowsieve.engine.range.Estimate;
import dev.rowsieve.engine.stats.Bulk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/// The steps that turn a sample into a [Pilot].
final class PilotStudy {
  /// The most components that the noise floor may choose.
  private static final int MAX_AUTO_RANK = 100;

  private static final int FIRST_WIDTH = 30;
  private static final int COLD_STEPS = 3;
  private static final int MAX_RANK_ROUNDS = 3;

  /// A row this many robust deviations above the median norm takes no part in any first fit.
  private static final double FAR = 6;

  /// A sample's spectrum falls faster than the input's, so a variance fraction needs more of it.
  private static final double VARIANCE_MARGIN = 1.3;

  /// A step in the first pass is left out if the singular values would be this exact without it.
  private static final double EXACT_ENOUGH = 1e-9;

  private final SampleFits fits;
  private final FitOptions options;
  private final SplittableRandom random;
  private final int columnCount;
  private final List<String> warnings = new ArrayList<>();

  PilotStudy(SampleFits fits, FitOptions options, SplittableRandom random) {
    this.fits = fits;
    this.options = options;
    this.random = random;
    columnCount = fits.sample().columnCount();
  }

  Pilot run() throws IOException {
    Sample sample = fits.sample();
    double[] rawNorms = fits.measure(Frame.identity(columnCount), null).norms();
    RowSet usable = RowSet.where(sample.size(), row -> !Double.isNaN(rawNorms[row]));
    if (usable.size() == 0) {
      return Pilot.blank(
          sample,
          options,
          List.of(
              "Every sampled row holds NaN, an infinity or a null, so rows were judged by their plain norms alone. Remove those rows and fit again."));
    }
    Frame frame =
        RobustFrame.of(fits.workers(), sample, usable, options.center(), options.scale(), random);
    double[] norms = fits.measure(frame, null).norms();
    RowSet candidates = options.method() == Method.NONE ? usable : notFar(usable, norms);
    frame = frame.forNorm(candidates.largest(norms), sample.precision());

    int firstWidth =
        options.rank() instanceof Rank.Fixed(int count)
            ? RobustFit.searchWidth(count, columnCount)
            : FIRST_WIDTH;
    Estimate overall = widen(candidates, frame, new double[0][], firstWidth);
    if (options.method() == Method.SUBSPACE) {
      return withSubspace(robustFit(overall, candidates, usable.size()));
    }
    int rank = modelRank(overall, candidates);
    Margins margins = fits.margins(overall);
    // Without a gate, only a row that would overflow the sums has to wait for the second pass.
    double limit = 0x1p10 * Math.max(candidates.largest(norms), overall.frame().unit());
    Judge provisional =
        (rows, firstRow, count, flags) -> {
          for (int row = 0; row < count; row++) {
            flags[row] = (byte) (rows.norms()[row] <= limit ? 0 : 1);
          }
        };
    return options.method() == Method.NONE
        ? new Pilot(
            overall.frame(),
            rank,
            atLeast(overall, candidates, rank + options.oversample()).directions(),
            null,
            false,
            margins,
            provisional,
            warnings)
        : new Pilot(overall.frame(), rank, new double[0][], null, false, margins, null, warnings);
  }

  private static RowSet notFar(RowSet usable, double[] norms) {
    double median = usable.median(norms);
    double[] deviations = new double[norms.length];
    for (int row : usable.rows()) {
      deviations[row] = Math.abs(norms[row] - median);
    }
    return usable.atMost(norms, median + FAR * Bulk.MAD_TO_DEVIATION * usable.median(deviations));
  }

  private RobustFit robustFit(Estimate first, RowSet candidates, int usable) throws IOException {
    if (options.rank() instanceof Rank.Fixed(int count)) {
      return RobustFit.find(fits, options, first, candidates, usable, count, random);
    }
    // A group of bad rows adds components of its own, so count them on the least outlying half.
    int structure = Math.max(1, noiseRank(first, candidates));
    Estimate overall = atLeast(first, candidates, RobustFit.searchWidth(structure, columnCount));
    RowSet core =
        candidates.smallest(
            Outlyingness.of(fits.reduce(overall), structure, structure, candidates, random),
            usable / 2 + 1);
    int rank = Math.max(1, noiseRank(refit(overall, core), core));
    for (int round = 1; ; round++) {
      overall = atLeast(overall, candidates, RobustFit.searchWidth(rank, columnCount));
      RobustFit fit = RobustFit.find(fits, options, overall, candidates, usable, rank, random);
      int again = Math.max(1, noiseRank(fit.estimate(), fit.rows()));
      if (again == rank || round == MAX_RANK_ROUNDS) {
        return fit;
      }
      rank = again;
    }
  }

  private Pilot withSubspace(RobustFit fit) throws IOException {
    int rank =
        options.rank() instanceof Rank.Variance
            ? modelRank(fit.estimate(), fit.rows())
            : fit.rank();
    if (options.rank() instanceof Rank.Auto) {
      warnOfAutoRank(rank < 2 ? noiseRank(fit.estimate(), fit.rows()) : rank);
    }
    if (!fit.judgesResiduals()) {
      warnings.add(
          "A rank of "
              + fit.rank()
              + " leaves too few "
              + (fit.rank() >= columnCount ? "columns" : "rows")
              + " to tell a bad fit from a good one, so rows were judged by their norms alone. Lower the rank to use the residual gate.");
    }
    Estimate estimate = atLeast(fit.estimate(), fit.rows(), rank + options.oversample());
    return new Pilot(
        estimate.frame(),
        rank,
        estimate.directions(),
        fits.subspace(estimate, fit.rank(), fit.rows(), true),
        fit.judgesResiduals(),
        fits.margins(estimate),
        isExactEnough(estimate, rank) ? null : fit.gate().withoutDrop(),
        warnings);
  }

  /// Sampling N rows turns component k by about tan²φ = (squares beyond the basis) / (N·σₖ²). One
  /// step then leaves σₖ too small by (σ_last/σₖ)²·tan²φ.
  private boolean isExactEnough(Estimate fit, int rank) {
    double[] values = fit.singularValues();
    int width = Math.min(values.length, rank + options.oversample());
    if (width == columnCount) {
      return true;
    }
    double rate = Math.pow(values[width - 1] / values[Math.min(rank, width) - 1], 2);
    return rate * rate * columnCount / (double) fit.rowCount() < EXACT_ENOUGH;
  }

  private int modelRank(Estimate fit, RowSet rows) throws IOException {
    return switch (options.rank()) {
      case Rank.Fixed(int count) -> count;
      case Rank.Variance(double fraction) -> varianceRank(fit, rows, fraction);
      case Rank.Auto _ -> {
        int rank = noiseRank(fit, rows);
        warnOfAutoRank(rank);
        yield Math.max(1, rank);
      }
    };
  }

  private void warnOfAutoRank(int rank) {
    if (rank == 0) {
      warnings.add(
          "No component stands clearly above the noise, so the rank is 1. Give a rank if you want more.");
    } else if (rank == MAX_AUTO_RANK) {
      warnings.add(
          "The spectrum reaches no noise floor within "
              + MAX_AUTO_RANK
              + " components, where the automatic rank stops. Give a rank or a variance fraction instead.");
    }
  }

  private int noiseRank(Estimate first, RowSet rows) throws IOException {
    int maxRank = Math.min(MAX_AUTO_RANK, (rows.size() - 3) / 2);
    Estimate fit = first;
    while (true) {
      int width = fit.directions().length;
      int rank = NoiseFloor.rank(fit, options.center(), maxRank);
      if (rank + 5 <= width || width == columnCount) {
        return rank;
      }
      fit = atLeast(fit, rows, Math.min(3 * width, MAX_AUTO_RANK + 10));
    }
  }

  private int varianceRank(Estimate first, RowSet rows, double fraction) throws IOException {
    int most = Math.min(columnCount, rows.size());
    Estimate fit = first;
    while (fit.rankFor(fraction).isEmpty() && fit.directions().length < most) {
      fit = atLeast(fit, rows, Math.min(most, 2 * fit.directions().length));
    }
    return (int) Math.min(columnCount, VARIANCE_MARGIN * fit.rankFor(fraction).orElse(most));
  }

  /// The same fit, with at least `width` directions if there are that many columns.
  private Estimate atLeast(Estimate fit, RowSet rows, int width) throws IOException {
    return fit.directions().length >= Math.min(width, columnCount)
        ? fit
        : widen(rows, fit.frame(), fit.directions(), width);
  }

  private Estimate refit(Estimate fit, RowSet rows) throws IOException {
    return widen(rows, fit.frame(), fit.directions(), fit.directions().length);
  }

  private Estimate widen(RowSet rows, Frame frame, double[][] known, int width) throws IOException {
    double[][] basis = Basis.of(columnCount, known).fillRandomly(random, width).vectors();
    return fits.fit(rows, frame, basis, basis.length, COLD_STEPS);
  }
}
