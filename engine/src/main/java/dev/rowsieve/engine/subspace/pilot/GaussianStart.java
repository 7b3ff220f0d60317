package dev.rowsieve.engine.subspace.pilot;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.linalg.Svd;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.sketch.RandomStream;
import dev.rowsieve.engine.subspace.CoordinatePass;
import java.io.IOException;
import java.util.SplittableRandom;

/// The paper's Gaussian Ω, arranged so that one pass in float32 is enough.
///
/// The range finder's result depends only on the span of Ω. But if every column of Y = ÂΩ is mostly
/// the strongest direction, rounding hides the weak ones. So Ω is rotated within its span until a
/// few sample rows give a Y with orthogonal columns.
public final class GaussianStart {
  private GaussianStart() {}

  /// An orthonormal basis of Gaussian directions for this rank. Only the rows of `sample` whose
  /// norm is at most `largestNorm` are used.
  public static double[][] draw(
      Workers workers,
      RowSource sample,
      MeasuringSetup setup,
      double largestNorm,
      int rank,
      FitOptions options)
      throws IOException {
    boolean center = options.center();
    int width =
        workers
            .widths()
            .grant((int) Math.min(sample.columnCount(), (long) rank + options.oversample()));
    SplittableRandom random = RandomStream.START.from(options.seed());
    double[] norms = MeasurePass.norms(workers, sample, setup);
    double[][] basis = new Basis(sample.columnCount()).fillRandomly(random, width).vectors();
    double[][] rows =
        CoordinatePass.run(
            workers, sample, setup.standardizer().forNorm(largestNorm, sample.precision()), basis);
    double[][] columns = new double[width][rows.length];
    for (int j = 0; j < width; j++) {
      double sum = 0;
      int used = 0;
      for (int row = 0; row < rows.length; row++) {
        sum += norms[row] <= largestNorm ? rows[row][j] : 0;
        used += norms[row] <= largestNorm ? 1 : 0;
      }
      for (int row = 0; row < rows.length; row++) {
        columns[j][row] = norms[row] <= largestNorm ? rows[row][j] - (center ? sum / used : 0) : 0;
      }
    }
    double[][] rotation =
        Basis.of(width, Svd.of(columns).left()).fillRandomly(random, width).vectors();
    return Vectors.combine(rotation, basis);
  }
}
