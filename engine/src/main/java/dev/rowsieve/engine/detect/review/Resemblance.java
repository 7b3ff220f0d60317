package dev.rowsieve.engine.detect.review;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.Standardizer;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Sorts flagged rows into clusters. Two are linked if they are equal, or if they are nearer to
/// each other than half of either's distance from any retained row. The distance is 1 − |cos θ|
/// between standardized rows, so a wrong value links the rows that have it whatever its size.
final class Resemblance {
  private Resemblance() {}

  /// Each cluster holds ascending indices of `flagged`.
  static List<int[]> clusters(
      double[][] flagged, double[][] retained, Standardizer standardizer, Precision precision) {
    int count = flagged.length;
    double[][] cosines = new double[count][];
    double[] reach = new double[count];
    Kernels kernels = Kernels.best(precision);
    try (Arena arena = Arena.ofConfined()) {
      double[][] directions = new double[count + Math.min(count, retained.length)][];
      for (int i = 0; i < directions.length; i++) {
        double[] row =
            i < count
                ? flagged[i]
                : retained[(i - count) * retained.length / (directions.length - count)];
        directions[i] = direction(standardizer.apply(row));
      }
      Panel rows = Panel.of(kernels, arena, Arrays.copyOf(directions, count));
      Panel products = Panel.zeros(kernels, arena, count, directions.length);
      new Projector(kernels, arena, count, new PackedBasis(kernels, arena, directions))
          .project(rows, count, products);
      for (int i = 0; i < count; i++) {
        cosines[i] = products.row(i);
        double nearest = Vectors.largest(Arrays.copyOfRange(cosines[i], count, directions.length));
        reach[i] = (1 - Math.abs(nearest)) / 2;
      }
    }
    return connected(flagged, cosines, reach);
  }

  /// Zeros for a row that has none.
  private static double[] direction(double[] row) {
    double inverse = 1 / Vectors.norm(row);
    if (inverse > 0 && Double.isFinite(inverse)) {
      Vectors.scale(row, inverse);
    } else {
      Arrays.fill(row, 0);
    }
    return row;
  }

  private static List<int[]> connected(double[][] rows, double[][] cosines, double[] reach) {
    List<int[]> clusters = new ArrayList<>();
    boolean[] taken = new boolean[rows.length];
    int[] members = new int[rows.length];
    for (int first = 0; first < rows.length; first++) {
      if (taken[first]) {
        continue;
      }
      members[0] = first;
      int size = 1;
      for (int done = 0; done < size; done++) {
        int i = members[done];
        for (int j = first + 1; j < rows.length; j++) {
          if (!taken[j]
              && (1 - Math.abs(cosines[i][j]) < Math.min(reach[i], reach[j])
                  || (rows[i][0] == rows[j][0] && Arrays.equals(rows[i], rows[j])))) {
            taken[j] = true;
            members[size++] = j;
          }
        }
      }
      int[] cluster = Arrays.copyOf(members, size);
      Arrays.sort(cluster);
      clusters.add(cluster);
    }
    return clusters;
  }
}
