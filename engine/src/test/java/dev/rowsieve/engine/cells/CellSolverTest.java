package dev.rowsieve.engine.cells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.linalg.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Against the textbook's conditional mean and variance, from the whole covariance.
class CellSolverTest {
  private static final int N = 24;
  private static final double[] VARIANCES = {400, 90, 30, 5};

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 5, 12})
  void expectsTheConditionalMean(int gapCount) {
    SplittableRandom random = new SplittableRandom(gapCount);
    double[][] directions = new Basis(N).fillRandomly(random, VARIANCES.length).vectors();
    double[][] loadings = new double[directions.length][];
    Arrays.setAll(loadings, k -> CellModel.loading(directions[k], VARIANCES[k]));
    DMatrixRMaj covariance = CommonOps_DDRM.identity(N);
    double[] row = new double[N];
    Arrays.setAll(row, _ -> 0.5 * random.nextGaussian());
    for (int k = 0; k < directions.length; k++) {
      DMatrixRMaj direction = new DMatrixRMaj(directions[k]);
      CommonOps_DDRM.multAddTransB(VARIANCES[k] - 1, direction, direction, covariance);
      Vectors.addMultiple(row, Math.sqrt(VARIANCES[k]) * random.nextGaussian(), directions[k]);
    }
    Arrays.fill(row, 0, gapCount, Double.NaN);
    row[gapCount] += 40;
    int left = gapCount + 1;
    DMatrixRMaj weights = new DMatrixRMaj(N - left, left);
    DMatrixRMaj cross = CommonOps_DDRM.extract(covariance, left, N, 0, left);
    CommonOps_DDRM.solve(CommonOps_DDRM.extract(covariance, left, N, left, N), cross, weights);
    CellSolver solver =
        new CellSolver(
            new CellModel(
                all(0),
                all(1),
                loadings,
                all(1),
                all(5),
                new ColumnRanges(all(-1000), all(1000), all(0), all(0))));

    solver.search(row);

    assertThat(solver.wrongCount()).isEqualTo(1);
    assertThat(solver.wrongColumn(0)).isEqualTo(gapCount);
    for (int column = 0; column < left; column++) {
      double mean = 0;
      double variance = covariance.get(column, column);
      for (int other = 0; other < N - left; other++) {
        mean += weights.get(other, column) * row[left + other];
        variance -= weights.get(other, column) * cross.get(other, column);
      }
      assertThat(solver.expected(column)).isCloseTo(mean, within(1e-9));
      assertThat(solver.uncertainty(column)).isCloseTo(Math.sqrt(variance), within(1e-9));
    }
  }

  private static double[] all(double value) {
    double[] values = new double[N];
    Arrays.fill(values, value);
    return values;
  }
}
