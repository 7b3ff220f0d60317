package dev.rowsieve.engine.sketch;

import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import dev.rowsieve.engine.kernel.RowSquares;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/// Ψ with independent N(0, 1/s) entries.
///
/// ‖aΨ‖² depends on Ψ only through ΨΨᵀ, which is a Wishart matrix. So this draws the triangular
/// factor of ΨΨᵀ directly (Bartlett's decomposition). The norms have exactly the same joint
/// distribution, and the factor has min(s, n) columns, where s is often ten times n.
final class GaussianSketch implements NormSketch {
  /// Columns of the factor that are applied at once.
  static final int GROUP = 4 * Panel.ROW_MULTIPLE;

  private final Kernels kernels;
  private final List<PackedBasis> groups = new ArrayList<>();

  GaussianSketch(Kernels kernels, Arena arena, int columnCount, int size, SplittableRandom random) {
    this.kernels = kernels;
    int width = Math.min(size, columnCount);

    double deviation = 1 / Math.sqrt(size);
    for (int first = 0; first < width; first += GROUP) {
      // The columns of the last group beyond the factor stay zero.
      double[][] group = new double[GROUP][columnCount];
      for (int j = first; j < Math.min(width, first + GROUP); j++) {
        double[] column = group[j - first];
        column[j] = deviation * Math.sqrt(chiSquared(size - j, random));
        for (int i = j + 1; i < columnCount; i++) {
          column[i] = deviation * random.nextGaussian();
        }
      }
      groups.add(new PackedBasis(kernels, arena, group));
    }
  }

  @Override
  public Meter newMeter(Arena arena, int maxRows) {
    Projector[] projectors = new Projector[groups.size()];
    Arrays.setAll(projectors, i -> new Projector(kernels, arena, maxRows, groups.get(i)));
    Panel sketched = Panel.zeros(kernels, arena, maxRows, GROUP);
    RowSquares rowSquares = new RowSquares(kernels, arena, maxRows);
    return (rows, count, squares, at) -> {
      for (Projector projector : projectors) {
        projector.project(rows, count, sketched);
        rowSquares.addTo(sketched, count, squares, at);
      }
    };
  }

  /// By Marsaglia and Tsang's rejection method for the gamma distribution.
  private static double chiSquared(int degrees, SplittableRandom random) {
    if (degrees == 1) {
      return Math.pow(random.nextGaussian(), 2);
    }
    double shape = degrees / 2.0 - 1.0 / 3;
    while (true) {
      double normal = random.nextGaussian();
      double root = 1 + normal / Math.sqrt(9 * shape);
      double cube = root * root * root;
      if (cube > 0
          && -random.nextExponential()
              < normal * normal / 2 + shape * (1 - cube + StrictMath.log(cube))) {
        return 2 * shape * cube;
      }
    }
  }
}
