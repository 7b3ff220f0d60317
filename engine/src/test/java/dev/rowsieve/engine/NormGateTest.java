package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// The paper's algorithm, and its mitigations.
class NormGateTest {
  private static FitOptions.Builder norm(int rank) {
    return Outcome.options(Method.NORM, rank);
  }

  /// One column, so that each value is its row's norm.
  private static Matrix withNorms(double... norms) {
    return Matrix.of(
        Precision.FLOAT64,
        Arrays.stream(norms).mapToObj(x -> new double[] {x}).toArray(double[][]::new));
  }

  @Test
  void meetsThePapersFiguresOnThePapersData() {
    double[] agreements = new double[9];
    double[] errors = new double[9];
    double[] angles = new double[9];
    for (int seed = 0; seed < 9; seed++) {
      SyntheticMatrix truth = Recipe.of(1000, 500, 10).withAlpha(0.2).withSeed(seed).matrix();
      Outcome outcome = Outcome.of(truth, norm(10).seed(seed));
      agreements[seed] = outcome.agreement(truth);
      errors[seed] = inlierError(outcome, truth);
      angles[seed] = Oracle.angle(outcome.components(), truth.basis());
      assertThat(outcome.passes()).isEqualTo(2);
    }
    assertThat(Oracle.median(agreements)).isEqualTo(1);
    assertThat(Oracle.median(errors)).isLessThan(0.006);
    assertThat(Oracle.median(angles)).isLessThan(0.3);
  }

  private static double inlierError(Outcome outcome, SyntheticMatrix truth) {
    double[][] components = outcome.components();
    double wrong = 0;
    double all = 0;
    for (int row : IntStream.range(0, 1000).filter(row -> !truth.isBad(row)).toArray()) {
      double[] difference = truth.noiseFreeRow(row);
      all += Oracle.dot(difference, difference);
      double[] values = truth.row(row);
      for (double[] component : components) {
        double along = outcome.verdicts().flags()[row] == 0 ? Oracle.dot(values, component) : 0;
        Arrays.setAll(difference, c -> difference[c] - along * component[c]);
      }
      wrong += Oracle.dot(difference, difference);
    }
    return Math.sqrt(wrong / all);
  }

  @Test
  void theThresholdIsTheMedianPlusCutoffSpreads() {
    Outcome outcome = Outcome.of(Recipe.of(20_000, 9, 2).matrix(), norm(2).cutoff(2.5));
    double[] norms = outcome.verdicts().norms();
    double threshold = Oracle.median(norms) + 2.5 * (1.4826 * Oracle.mad(norms));

    assertThat(outcome.figure("norm_gate", "threshold")).isEqualTo(threshold);
    assertThat(outcome.flagged())
        .containsExactly(
            IntStream.range(0, norms.length).filter(row -> norms[row] > threshold).toArray());
  }

  @Test
  void reportsTheGapAndTheSeparation() {
    Outcome wide = Outcome.of(withNorms(8, 9, 10, 11, 12, 30), norm(1));
    Outcome narrow = Outcome.of(withNorms(8, 9, 10, 11, 12, 18), norm(1));

    assertThat(wide.figure("diagnostics", "gap")).isCloseTo(1.5, within(1e-12));
    assertThat(wide.entry("diagnostics", "separation_holds")).isEqualTo(true);
    assertThat(narrow.flagged()).containsExactly(5);
    assertThat(narrow.entry("diagnostics", "separation_holds")).isEqualTo(false);
  }

  @Test
  void twoSidedAlsoFlagsSmallRows() {
    Matrix matrix = withNorms(1, 98, 99, 100, 101, 102, 300);

    assertThat(Outcome.of(matrix, norm(1)).flagged()).containsExactly(6);
    Outcome both = Outcome.of(matrix, norm(1).twoSided(true));
    assertThat(both.verdicts().flags())
        .containsExactly(Reason.LOW_NORM.bit(), 0, 0, 0, 0, 0, Reason.NORM.bit());
    assertThat(both.verdicts().scores()[0]).isGreaterThan(3);
  }

  @Test
  void aSecondRoundFindsRowsThatLargerOnesMasked() {
    Matrix matrix = withNorms(9.8, 9.9, 10, 10.1, 10.2, 10.3, 13, 500, 600, 700, 800, 900);

    assertThat(Outcome.of(matrix, norm(1)).flagged()).containsExactly(7, 8, 9, 10, 11);
    assertThat(Outcome.of(matrix, norm(1).rounds(2)).flagged()).containsExactly(6, 7, 8, 9, 10, 11);
  }

  @Test
  void aZeroMadFallsBackInOrder() {
    Outcome tied = Outcome.of(withNorms(5, 5, 5, 5, 5, 5, 4, 6, 7, 90), norm(1));
    Outcome equal = Outcome.of(withNorms(5, 5, 5, 5, 5, 5, 5, 5, 5, 6), norm(1));

    assertThat(tied.entry("norm_gate", "estimator")).isEqualTo("trimmed_iqr");
    assertThat(tied.flagged()).containsExactly(9);
    assertThat(tied.warnings()).anyMatch(text -> text.contains("trimmed IQR"));
    assertThat(equal.entry("norm_gate", "estimator")).isEqualTo("floor");
    assertThat(equal.flagged()).containsExactly(9);
  }

  @Test
  void dropFlagsExactlyItsShareEvenAmongTies() {
    Outcome outcome =
        Outcome.of(withNorms(3, 7, 1, 7, 9, 7, Double.NaN, 2, 4, 5, 6), norm(1).drop(0.3));

    assertThat(outcome.flagged()).containsExactly(1, 3, 4, 6);
    assertThat(outcome.verdicts().flags()[1]).isEqualTo((byte) Reason.DROPPED.bit());
  }

  @Test
  void warnsBeyondAlphaAndNearTheBreakdown() {
    Recipe recipe = Recipe.of(500, 20, 5);

    assertThat(Outcome.of(recipe.withAlpha(0.05).matrix(), norm(5)).warnings()).isEmpty();
    assertThat(Outcome.of(recipe.withAlpha(0.2).matrix(), norm(5)).warnings())
        .singleElement()
        .asString()
        .contains("alpha");
    assertThat(Outcome.of(recipe.withAlpha(0.45).matrix(), norm(5)).warnings())
        .anyMatch(text -> text.contains("breakdown"));
  }
}
