package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.engine.summary.FlaggedGroup;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// What a fit says about its own verdicts.
class ReviewTest {
  private static final int ROWS = 6000;
  private static final int COLUMNS = 60;

  /// Rank 4 around a mean of 3, with this much noise in each row.
  private static double[][] rows(IntToDoubleFunction noise) {
    double[][] rows = Matrix.withSpectrum(ROWS, COLUMNS, 1, 20, 15, 12, 10);
    double[][] errors = Matrix.gaussian(ROWS, COLUMNS, 9);
    for (int row = 0; row < ROWS; row++) {
      for (int column = 0; column < COLUMNS; column++) {
        rows[row][column] += 3 + noise.applyAsDouble(row) * errors[row][column];
      }
    }
    return rows;
  }

  private static Outcome fit(double[][] rows, FitOptions.Builder options) {
    return Outcome.of(Matrix.of(Precision.FLOAT32, rows), options);
  }

  private static FitSummary.FitDetails details(Outcome outcome) {
    return Documents.read(FitSummary.class, outcome.summary()).details();
  }

  @ParameterizedTest
  @EnumSource(names = {"SUBSPACE", "NORM"})
  void theSensitivityIsTheRecallOfAFitWithSuchFaults(Method method) {
    double[][] clean = rows(_ -> 1);
    double[] mean = Oracle.mean(clean);
    SplittableRandom random = new SplittableRandom(4);
    Map<String, Double> sensitivity =
        details(fit(clean, Outcome.options(method, 4))).sensitivity().orElseThrow();

    assertThat(sensitivity.keySet())
        .containsExactly(
            "zero",
            "gain",
            "faint",
            "shift",
            "cut",
            "filler",
            "spike",
            "noise",
            "mixed",
            "stand-in");
    for (String kind : List.of("gain", "faint", "shift", "cut", "filler", "mixed", "stand-in")) {
      double[][] rows = clean.clone();
      for (int row = 0; row < ROWS; row += 60) {
        double[] own = clean[row];
        int cell = random.nextInt(COLUMNS);
        rows[row] = new double[COLUMNS];
        Arrays.setAll(
            rows[row],
            j ->
                switch (kind) {
                  case "gain" -> 10 * own[j];
                  case "faint" -> own[j] / 10;
                  case "shift" -> own[Math.floorMod(j - 1, COLUMNS)];
                  case "cut" -> j < 45 ? own[j] : 0;
                  case "filler" -> j == cell ? -9999 : own[j];
                  case "mixed" -> clean[random.nextInt(ROWS)][j];
                  default -> mean[j];
                });
      }
      int[] flagged = fit(rows, Outcome.options(method, 4)).flagged();
      double recall = (double) Arrays.stream(flagged).filter(row -> row % 60 == 0).count() / 100;

      assertThat(sensitivity.get(kind)).as(kind).isCloseTo(recall, within(0.15));
    }
  }

  @Test
  void aGateThatCatchesLittleSaysSo() {
    double[][] rows = rows(_ -> 1);
    Outcome blind = fit(rows, Outcome.options(Method.NORM, 4).cutoff(1e4));

    assertThat(blind.flagged()).isEmpty();
    assertThat(blind.warnings()).anyMatch(text -> text.contains("nearly blind"));
    assertThat(fit(rows, Outcome.options(Method.SUBSPACE, 4)).warnings()).isEmpty();
    assertThat(details(fit(rows, Outcome.options(Method.NONE, 4))).sensitivity()).isEmpty();
  }

  /// Rows 1000 to 1299 come from another source. Every hundredth has a sentinel in column 7, and
  /// every two hundredth is large in a direction of its own.
  private static double[][] withGroups() {
    double[][] rows = rows(_ -> 1);
    double[][] draws = Matrix.gaussian(ROWS, COLUMNS, 5);
    for (int row = 0; row < ROWS; row++) {
      double[] own = draws[row];
      if (row >= 1000 && row < 1300) {
        Arrays.setAll(rows[row], j -> 8 * draws[0][j] + own[j]);
      } else if (row % 100 == 50) {
        rows[row][7] = -999;
      } else if (row % 200 == 3) {
        Arrays.setAll(rows[row], j -> 100 * own[j]);
      }
    }
    return rows;
  }

  @Test
  void groupsAreFoundWithTheirSizePlaceAndColumns() {
    List<FlaggedGroup> groups = details(fit(withGroups(), FitOptions.builder())).groups();

    assertThat(groups).hasSize(2);
    FlaggedGroup source = groups.getFirst();
    assertThat(source.rows()).isCloseTo(300, within(25L));
    assertThat(source.firstRow()).isBetween(1000L, 1010L);
    assertThat(source.lastRow()).isBetween(1289L, 1299L);
    assertThat(source.together()).isTrue();
    assertThat(source.columns()).isEmpty();
    FlaggedGroup sentinel = groups.getLast();
    assertThat(sentinel.rows()).isCloseTo(57, within(15L));
    assertThat(sentinel.together()).isFalse();
    assertThat(sentinel.examples()).isNotEmpty().allMatch(row -> row % 100 == 50);
    assertThat(sentinel.columns()).hasSize(1);
    assertThat(sentinel.columns().getFirst().column()).isEqualTo(7);
    assertThat(sentinel.columns().getFirst().value()).isEqualTo(-999);
    assertThat(sentinel.columns().getFirst().usual()).isCloseTo(3, within(0.5));
  }

  @Test
  void theAdvisedDropKeepsAGroupAndFlagsWorseRows() {
    double[][] rows = withGroups();
    double drop = details(fit(rows, FitOptions.builder())).groups().getFirst().keptByDrop();

    int[] flagged = fit(rows, FitOptions.builder().drop(drop)).flagged();

    assertThat(flagged).hasSizeGreaterThan(50);
    assertThat(Arrays.stream(flagged).filter(row -> row >= 1000 && row < 1300)).isEmpty();
  }

  @Test
  void theReviewIsTheSameAtAnyThreadCount() {
    Matrix matrix = Matrix.of(Precision.FLOAT32, withGroups());

    assertThat(
            details(Outcome.of(matrix, FitOptions.builder(), Resources.defaults().withThreads(5))))
        .isEqualTo(
            details(Outcome.of(matrix, FitOptions.builder(), Resources.defaults().withThreads(1))));
  }

  @Test
  void copiesOfOneRowAreAGroup() {
    double[][] rows = rows(_ -> 1);
    IntStream.range(0, 40).forEach(i -> Arrays.fill(rows[150 * i], 0));

    List<FlaggedGroup> groups = details(fit(rows, FitOptions.builder())).groups();

    assertThat(groups).hasSize(1);
    assertThat(groups.getFirst().identical()).isTrue();
    assertThat(groups.getFirst().estimated()).isFalse();
    assertThat(groups.getFirst().rows()).isEqualTo(40);
  }

  @Test
  void twoPopulationsAmongTheRetainedRowsAreNamed() {
    Outcome outcome = fit(rows(row -> row % 5 < 2 ? 1.5 : 1), Outcome.options(Method.SUBSPACE, 4));

    assertThat(outcome.warnings())
        .anyMatch(text -> text.matches(".*two populations: about (3[7-9]|4[0-3])% .* 1.5 times.*"));
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void gapsCountInTheFlaggedShareAndAreNamedAsTheCause(Method method) {
    double[][] rows = rows(_ -> 1);
    IntStream.range(0, ROWS).filter(row -> row % 10 > 0).forEach(row -> rows[row][row % 7] = -0.0);

    Outcome outcome = fit(rows, Outcome.options(method, 4));

    assertThat(outcome.figure("diagnostics", "flagged_share"))
        .isEqualTo((double) outcome.flagged().length / ROWS)
        .isGreaterThanOrEqualTo(0.9);
    assertThat(outcome.warnings())
        .anyMatch(text -> text.matches("90(\\.\\d)?% of the rows were flagged, .* for gaps.*"))
        .noneMatch(text -> text.contains("breakdown") || text.contains("alpha"));
  }
}
