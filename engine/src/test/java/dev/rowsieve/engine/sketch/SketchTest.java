package dev.rowsieve.engine.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.Standardizer;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("kernels")
class SketchTest {
  private static final int ROWS = 60;

  @Test
  void theSizeFollowsThePapersFormula() {
    FitOptions options = FitOptions.builder().sketch(SketchFamily.GAUSSIAN).build();

    assertThat(
            SketchPlan.choose(options, new MatrixShape(1000, 500, Precision.FLOAT32, false)).size())
        .isEqualTo(7839);
  }

  @Test
  void autoSketchesOnlyRowsWiderThanTheSketch() {
    FitOptions options = FitOptions.builder().build();

    assertThat(
            SketchPlan.choose(options, new MatrixShape(1000, 7839, Precision.FLOAT32, false))
                .family())
        .isEqualTo(SketchFamily.EXACT);
    assertThat(
            SketchPlan.choose(options, new MatrixShape(1000, 7840, Precision.FLOAT32, false))
                .family())
        .isEqualTo(SketchFamily.SPARSE);
  }

  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN, 1, 0.1",
    "GAUSSIAN, 300, 0.1",
    "GAUSSIAN, 1500, 0.4",
    "SPARSE, 1, 0.1",
    "SPARSE, 500, 0.1",
    "SPARSE, 9000, 0.1",
    "SPARSE, 3001, 0.4",
    "SRHT, 1, 0.1",
    "SRHT, 500, 0.1",
    "SRHT, 9000, 0.1",
    "SRHT, 3001, 0.4"
  })
  void everySquaredNormIsKeptWithinEpsilon(SketchFamily family, int columns, double epsilon)
      throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = Matrix.gaussian(ROWS, columns, 1);
    for (int row = 0; row < 40; row++) {
      rows[row] = new double[columns];
      for (int spike = 0; spike <= row / 20; spike++) {
        rows[row][row == 0 ? columns - 1 : random.nextInt(columns)] = 7;
      }
    }
    Arrays.fill(rows[40], 1);
    for (Precision precision : Precision.values()) {
      double[] norms =
          sketchedNorms(
              Matrix.of(precision, rows), FitOptions.builder().sketch(family).epsilon(epsilon), 5);
      for (int row = 0; row < ROWS; row++) {
        assertThat(norms[row] * norms[row] / Oracle.dot(rows[row], rows[row]))
            .isBetween(1 - epsilon, 1 + epsilon);
      }
    }
  }

  /// A dense row's squared norm under a sketch of size s has a relative variance of about 2/s.
  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "SPARSE", "SRHT"})
  void aSmallSketchIsUnbiasedAndAsNoisyAsItsSize(SketchFamily family) throws IOException {
    Matrix matrix = Matrix.of(Precision.FLOAT32, Matrix.gaussian(300, 1000, 2));
    double[] norms = sketchedNorms(matrix, FitOptions.builder().sketch(family).sketchSize(50), 6);
    double[] errors = new double[norms.length];
    Arrays.setAll(errors, row -> Math.pow(norms[row] / Oracle.norm(matrix.rows()[row]), 2) - 1);

    assertThat(Arrays.stream(errors).average().orElseThrow()).isCloseTo(0, within(0.04));
    assertThat(Oracle.dot(errors, errors) / errors.length)
        .isCloseTo(2.0 / 50, withinPercentage(35));
  }

  private static double[] sketchedNorms(Matrix matrix, FitOptions.Builder options, long seed)
      throws IOException {
    MeasuringSetup setup =
        new MeasuringSetup(
            Standardizer.identity(matrix.columnCount()),
            SketchPlan.choose(options.build(), MatrixShape.of(matrix)),
            seed,
            null,
            null);
    return MeasurePass.norms(new Workers(Resources.defaults()), matrix, setup);
  }
}
