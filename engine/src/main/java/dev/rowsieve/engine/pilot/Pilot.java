package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.gate.Margins;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.pass.Workers;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/// What a sample tells about the input before the first pass.
///
/// @param frame the centre and scale in which rows are measured
/// @param rank the rank to fit; for a variance fraction, a generous guess
/// @param start null to start from a Gaussian Ω
/// @param subspace where residuals are measured from; null unless the method has them
/// @param misfitLimit where the sample's residual gate lies; infinite if residuals are not judged
public record Pilot(
    Frame frame,
    int rank,
    @Nullable WarmStart start,
    @Nullable Subspace subspace,
    boolean judgesResiduals,
    double misfitLimit,
    Margins margins,
    List<String> warnings) {
  private static final long SAMPLE_BYTES = 64 << 20;
  private static final int MIN_ROWS = 128;
  private static final int MAX_ROWS = 2048;
  private static final int ROWS_PER_COMPONENT = 8;

  /// The rows to sample. An input of up to twice the usual number is taken whole.
  public static int sampleSize(RowSource source, FitOptions options) {
    long rowBytes = (long) source.columnCount() * source.precision().bytes();
    long size =
        Math.clamp(SAMPLE_BYTES / rowBytes, MIN_ROWS, isNeeded(options) ? MAX_ROWS : 2 * MIN_ROWS);
    if (options.rank() instanceof Rank.Fixed(int count)) {
      size = Math.max(size, (long) ROWS_PER_COMPONENT * count);
    }
    return Math.toIntExact(source.rowCount() <= 2 * size ? source.rowCount() : size);
  }

  /// Whether the sample is the whole input, which the passes then need not read again.
  public static boolean solvesInMemory(RowSource source, FitOptions options) {
    return options.method() != Method.NORM && sampleSize(source, options) == source.rowCount();
  }

  /// The most directions that a fit holds at once. If the rank is still to be found, the least.
  public static int plannedWidth(FitOptions options, int columnCount) {
    if (!(options.rank() instanceof Rank.Fixed(int rank))) {
      return Math.min(columnCount, PilotStudy.FIRST_WIDTH);
    }
    int oversample = Math.min(options.oversample(), columnCount);
    int width =
        isNeeded(options)
            ? Math.max(
                RobustFit.searchWidth(rank, columnCount), WarmStart.pilotWidth(rank, oversample))
            : rank + oversample;
    return Math.min(columnCount, width);
  }

  public static Pilot of(
      Workers workers, Sample sample, FitOptions options, SplittableRandom random)
      throws IOException {
    return isNeeded(options)
        ? new PilotStudy(new SampleFits(workers, sample, options.center(), random), options).run()
        : blank(sample, options, List.of());
  }

  /// The paper's algorithm has no pilot.
  private static boolean isNeeded(FitOptions options) {
    return options.method() != Method.NORM
        || options.center()
        || options.scale()
        || !(options.rank() instanceof Rank.Fixed);
  }

  /// Knows nothing of the rows.
  static Pilot blank(Sample sample, FitOptions options, List<String> warnings) {
    int rank = options.rank() instanceof Rank.Fixed(int count) ? count : 1;
    // A zero direction leaves each row as its own residual.
    Subspace subspace =
        options.method() == Method.SUBSPACE
            ? Subspace.uncorrected(new double[1][sample.columnCount()])
            : null;
    return new Pilot(
        Frame.identity(sample.columnCount()),
        rank,
        null,
        subspace,
        false,
        Double.POSITIVE_INFINITY,
        new Margins(sample.precision(), 0, 0, 0),
        warnings);
  }
}
