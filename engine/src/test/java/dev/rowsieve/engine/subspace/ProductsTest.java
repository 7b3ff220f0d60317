package dev.rowsieve.engine.subspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.linalg.Roundoff;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.spill.FigureBlock;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/// The products of both passes against plain loops, at every length around the lane counts.
@Tag("kernels")
class ProductsTest {
  private static final Workers WORKERS = new Workers(Resources.defaults());
  private static final int ROWS = 131;

  static Stream<Arguments> shapes() {
    int[][] columnsAndWidths = {
      {1, 1}, {2, 2}, {3, 1}, {5, 4}, {7, 7}, {8, 5}, {9, 6}, {15, 11}, {16, 16}, {17, 3}, {31, 20},
      {32, 32}, {33, 17}, {63, 5}, {64, 21}, {65, 33}, {100, 20}, {129, 9}, {257, 65}, {1025, 6},
      {2100, 7}
    };
    return Arrays.stream(columnsAndWidths)
        .flatMap(
            shape ->
                Arrays.stream(Precision.values())
                    .map(precision -> Arguments.of(precision, shape[0], shape[1])));
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void withNoBasisTheSumsAreTheGramMatrix(Precision precision) throws IOException {
    for (int columns : new int[] {1, 5, 16, 17, 33, 70}) {
      Matrix matrix = Matrix.of(precision, Matrix.gaussian(ROWS, columns, 1));
      RangeSums sums =
          new RangePass(
                  RowFilter.of(new byte[ROWS]), Standardizer.identity(columns), new double[0][])
              .sumsOf(WORKERS, matrix);

      for (int i = 0; i < columns; i++) {
        for (int j = 0; j < columns; j++) {
          assertThat(sums.gram(i, j))
              .isCloseTo(
                  Oracle.dot(column(matrix.rows(), i), column(matrix.rows(), j)),
                  within(2e4 * Roundoff.of(precision)));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void rangeSumsCoverExactlyTheRetainedRows(Precision precision, int columns, int width)
      throws IOException {
    Matrix matrix = Matrix.of(precision, Matrix.gaussian(ROWS, columns, 1));
    double[][] basis = Oracle.orthonormal(Matrix.gaussian(width, columns, 2));
    byte[] flags = new byte[ROWS];
    for (int row = 0; row < ROWS; row += 7) {
      flags[row] = 1;
      Arrays.fill(matrix.rows()[row], Double.NaN);
    }

    RangeSums sums =
        new RangePass(RowFilter.of(flags), Standardizer.identity(columns), basis)
            .sumsOf(WORKERS, matrix);

    double[][] kept =
        IntStream.range(0, ROWS)
            .filter(row -> flags[row] == 0)
            .mapToObj(row -> matrix.rows()[row])
            .toArray(double[][]::new);
    var close = within(2e4 * Roundoff.of(precision));
    assertThat(sums.rowCount()).isEqualTo(kept.length);
    for (int j = 0; j < width; j++) {
      double[] y = times(kept, basis[j]);
      double[] product = new double[columns];
      Arrays.setAll(product, c -> Oracle.dot(y, column(kept, c)));
      assertThat(sums.product(j)).containsExactly(product, close);
      assertThat(sums.gram(j, width - 1))
          .isCloseTo(Oracle.dot(y, times(kept, basis[width - 1])), close);
      assertThat(sums.coordinateSum(j)).isCloseTo(Arrays.stream(y).sum(), close);
    }
    for (int c = 0; c < columns; c++) {
      double[] values = column(kept, c);
      assertThat(sums.columnSum(c)).isCloseTo(Arrays.stream(values).sum(), close);
      assertThat(sums.columnSquares(c)).isCloseTo(Oracle.dot(values, values), close);
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void normsAndResidualsMatchPlainLoops(Precision precision, int columns, int width)
      throws IOException {
    Matrix matrix = Matrix.of(precision, Matrix.gaussian(ROWS, columns, 3));
    Arrays.fill(matrix.rows()[50], Double.NaN);
    double[][] basis = Oracle.orthonormal(Matrix.gaussian(width, columns, 4));
    double[] singularValues = new double[width];
    Arrays.setAll(singularValues, j -> 40.0 - j / 4.0);
    Subspace subspace = new Subspace(basis, singularValues, 0.01);
    Standardizer standardizer = Standardizer.identity(columns);
    Arrays.fill(standardizer.centre(), 0.5);

    FigureBlock measures =
        MeasurePass.inMemory(
            WORKERS,
            matrix,
            List.of(Figures.NORM, Figures.MISFIT),
            MeasuringSetup.exact(standardizer, null).with(subspace));

    assertThat(Figures.NORM.of(measures)[50]).isNaN();
    assertThat(Figures.MISFIT.of(measures)[50]).isNaN();
    var close = within(200 * Roundoff.of(precision) * Math.sqrt(100 + columns));
    for (int row : IntStream.range(0, ROWS).filter(row -> row != 50).toArray()) {
      double[] rest = Arrays.stream(matrix.rows()[row]).map(x -> x - 0.5).toArray();
      assertThat(Figures.NORM.of(measures)[row]).isCloseTo(Oracle.norm(rest), close);
      double leverage = 0.01;
      for (int j = 0; j < width; j++) {
        double along = Oracle.dot(rest, basis[j]);
        double[] direction = basis[j];
        Arrays.setAll(rest, c -> rest[c] - along * direction[c]);
        leverage += Math.pow(along / singularValues[j], 2);
      }
      double expected = Oracle.norm(rest) / Math.sqrt(1 + leverage);
      assertThat(Math.pow(Figures.MISFIT.of(measures)[row], 1.5)).isCloseTo(expected, close);
    }
  }

  private static double[] times(double[][] rows, double[] direction) {
    return Arrays.stream(rows).mapToDouble(row -> Oracle.dot(row, direction)).toArray();
  }

  private static double[] column(double[][] rows, int column) {
    return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
  }
}
