package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.fixture.Outcome;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/// The default options find each kind of fault, for its own reason, whatever else the columns hold.
class FaultsTest {
  private static final int ROWS = 5000;

  /// Of rank 4 around a mean that is not 0, with noise of deviation 0.1.
  private static double[][] table(int rowCount, int columnCount) {
    double[][] rows = Matrix.withSpectrum(rowCount, columnCount, 1, 30, 20, 10, 2);
    double[][] noise = Matrix.gaussian(rowCount, columnCount, 7);
    for (int i = 0; i < rowCount; i++) {
      for (int j = 0; j < columnCount; j++) {
        rows[i][j] += 5 + 0.1 * noise[i][j];
      }
    }
    return rows;
  }

  private static double[][] unitVectors(int rowCount, int columnCount) {
    double[][] rows = Matrix.gaussian(rowCount, columnCount, 2);
    for (double[] row : rows) {
      double norm = Oracle.norm(row);
      Arrays.setAll(row, j -> row[j] / norm);
    }
    return rows;
  }

  private static Outcome fit(double[][] rows) {
    return Outcome.of(Matrix.of(Precision.FLOAT32, rows), FitOptions.builder());
  }

  private static int[] every(int step, int rowCount) {
    return IntStream.range(0, rowCount).filter(row -> row % step == 5).toArray();
  }

  private static void assertFlagged(Outcome outcome, int[] rows, Reason reason) {
    assertThat(outcome.flagged()).containsExactly(rows);
    assertThat(Arrays.stream(rows))
        .allMatch(row -> (outcome.verdicts().flags()[row] & reason.bit()) != 0);
  }

  enum Plain {
    ZERO(row -> Arrays.fill(row, 0), Reason.PATTERN),
    CUT_OFF(row -> Arrays.fill(row, 72, 96, 0), Reason.PATTERN),
    FROZEN(row -> Arrays.fill(row, 40, 64, row[40]), Reason.PATTERN),
    FAINT(row -> Arrays.setAll(row, j -> row[j] / 10), Reason.LOW_NORM);

    @SuppressWarnings("ImmutableEnumChecker")
    final Consumer<double[]> spoil;

    final Reason reason;

    Plain(Consumer<double[]> spoil, Reason reason) {
      this.spoil = spoil;
      this.reason = reason;
    }
  }

  @ParameterizedTest
  @EnumSource(Plain.class)
  void rowsThatAreTooPlainAreFoundAmongUnitVectors(Plain fault) {
    for (int step : new int[] {500, 7}) {
      double[][] rows = unitVectors(ROWS, 96);
      int[] bad = every(step, ROWS);
      Arrays.stream(bad).forEach(row -> fault.spoil.accept(rows[row]));

      assertFlagged(fit(rows), bad, fault.reason);
    }
  }

  @Test
  void aRowFarOutAlongAWeakComponentHasLeverage() {
    double[][] rows = table(ROWS, 30);
    double[] weakest = Oracle.orthonormal(Matrix.gaussian(4, 30, 2))[3];
    int[] bad = every(50, ROWS);
    for (int row : bad) {
      Arrays.setAll(rows[row], j -> rows[row][j] + 30 * weakest[j]);
    }

    assertFlagged(fit(rows), bad, Reason.LEVERAGE);
  }

  @Test
  void oneWrongCellIsFoundInAWideRow() {
    double[][] rows = table(ROWS, 600);
    rows[5][333] += 1.2;

    assertFlagged(fit(rows), new int[] {5}, Reason.RESIDUAL);
  }

  @Test
  void aRowOfColumnMeansIsTooPlain() {
    double[][] rows = table(ROWS, 60);
    rows[5] = Oracle.mean(rows);

    assertFlagged(fit(rows), new int[] {5}, Reason.PATTERN);
  }

  @Test
  void aRealRowThatStandsInForManyIsFlagged() {
    double[][] rows = table(ROWS, 20);
    int[] copies = every(100, ROWS);
    Arrays.stream(copies).forEach(row -> rows[row] = rows[5]);

    assertFlagged(fit(rows), copies, Reason.PATTERN);
  }

  enum OddColumn {
    CONSTANT,
    COUNTER,
    TIMESTAMP,
    RARE_INDICATOR,
    OTHER_UNITS
  }

  @ParameterizedTest
  @EnumSource(OddColumn.class)
  void anOddColumnNeitherBlindsTheGateNorFlagsAClass(OddColumn kind) {
    double[][] rows = table(ROWS, 17);
    double[][] extra = Matrix.gaussian(ROWS, 17, 8);
    int[] bad = every(50, ROWS);
    for (int row : bad) {
      Arrays.setAll(rows[row], j -> rows[row][j] + extra[row][j]);
    }
    for (int row = 0; row < ROWS; row++) {
      rows[row][0] =
          switch (kind) {
            case CONSTANT -> 2024;
            case COUNTER -> 1000.0 * row;
            case TIMESTAMP -> 1.7e9 + 60.0 * row;
            case RARE_INDICATOR -> row % 31 == 0 ? 1 : 0;
            case OTHER_UNITS -> 1e6 * rows[row][0];
          };
    }

    assertFlagged(fit(rows), bad, Reason.RESIDUAL);
  }

  @Test
  void modesOfWhichNoneHasAMajorityAreAllKept() {
    double[][] rows = Matrix.gaussian(3000, 10, 3);
    double[][] centres = Matrix.gaussian(3, 10, 4);
    for (int row = 0; row < rows.length; row++) {
      double[] centre = centres[row % 10 < 5 ? 0 : row % 10 < 8 ? 1 : 2];
      double[] values = rows[row];
      Arrays.setAll(values, j -> values[j] + 8 * centre[j]);
    }

    assertThat(fit(rows).flagged()).isEmpty();

    int[] bad = every(200, rows.length);
    Arrays.stream(bad).forEach(row -> rows[row][row / 200 % 10] = -9999);

    assertThat(fit(rows).flagged()).containsExactly(bad);
  }

  static Stream<FitOptions.Builder> gateOptions() {
    return Stream.of(
        FitOptions.builder(),
        FitOptions.builder().twoSided(true).rounds(3).spread(Spread.TRIMMED),
        FitOptions.builder().cutoff(9).failureProbability(0.001).scale(true),
        FitOptions.builder().drop(0.031),
        FitOptions.builder().method(Method.NORM).cutoff(2).rounds(2).twoSided(true),
        FitOptions.builder().method(Method.NORM).drop(0.2));
  }

  private static Matrix heavyTailed() {
    double[][] rows = table(ROWS, 12);
    double[][] draws = Matrix.gaussian(ROWS, 12, 9);
    for (int row = 0; row < ROWS; row++) {
      for (int j = 0; j < 12; j++) {
        rows[row][j] += 0.1 * draws[row][j] / draws[row][(j + 1) % 12];
      }
    }
    return Matrix.of(Precision.FLOAT32, rows);
  }

  @ParameterizedTest
  @MethodSource("gateOptions")
  void aRowIsFlaggedExactlyWhenItsScorePassesTheThresholdInTheFitAndFromItsModel(
      FitOptions.Builder options) throws IOException {
    Matrix matrix = heavyTailed();
    Outcome outcome = Outcome.of(matrix, options);
    double threshold = ((Number) outcome.summary().get("score_threshold")).doubleValue();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    outcome.model().writeTo(bytes);

    assertThat(outcome.flagged())
        .isNotEmpty()
        .containsExactly(
            IntStream.range(0, ROWS)
                .filter(row -> outcome.verdicts().scores()[row] > threshold)
                .toArray());
    try (RowJudge judge =
        Model.readFrom(new ByteArrayInputStream(bytes.toByteArray())).newJudge()) {
      Verdicts again = judge.judge(matrix.rows());
      assertThat(again.flags()).isEqualTo(outcome.verdicts().flags());
      assertThat(again.scores()).isEqualTo(outcome.verdicts().scores());
    }
  }

  @Test
  void theGatesOptionsMoveItTheWayThatTheySay() {
    Matrix matrix = heavyTailed();
    int usual = Outcome.of(matrix, FitOptions.builder()).flagged().length;

    assertThat(Outcome.of(matrix, FitOptions.builder().failureProbability(1e-6)).flagged())
        .hasSizeLessThan(usual);
    assertThat(Outcome.of(matrix, FitOptions.builder().failureProbability(0.9)).flagged())
        .hasSizeGreaterThan(usual);
    assertThat(Outcome.of(matrix, FitOptions.builder().rounds(3)).flagged())
        .contains(Outcome.of(matrix, FitOptions.builder()).flagged());

    double[][] rows = table(ROWS, 12);
    double[] strongest = Oracle.orthonormal(Matrix.gaussian(4, 12, 2))[0];
    Arrays.setAll(rows[5], j -> rows[5][j] + 400 * strongest[j]);
    Matrix large = Matrix.of(Precision.FLOAT32, rows);
    assertThat(Outcome.of(large, FitOptions.builder()).flagged()).containsExactly(5);
    assertThat(Outcome.of(large, FitOptions.builder().cutoff(30)).flagged()).isEmpty();
  }
}
