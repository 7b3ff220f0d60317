package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.synthetic.Recipe;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest {
  private static RowsieveException refusal(RowSource rows, FitOptions.Builder options) {
    return catchThrowableOfType(RowsieveException.class, () -> Outcome.of(rows, options));
  }

  static Stream<Arguments> methodsAndPrecisions() {
    return Arrays.stream(Method.values())
        .flatMap(
            method ->
                Arrays.stream(Precision.values())
                    .flatMap(
                        precision ->
                            Stream.of(
                                Arguments.of(method, precision, 21),
                                Arguments.of(method, precision, 300))));
  }

  @ParameterizedTest
  @MethodSource("methodsAndPrecisions")
  void unusableRowsAreFlaggedAndLeftOutOfEverything(
      Method method, Precision precision, int columns) {
    Matrix matrix =
        Matrix.of(Recipe.of(5000, columns, 3).withAlpha(0).withPrecision(precision).matrix());
    matrix.rows()[0][0] = Double.NaN;
    matrix.rows()[61][columns - 1] = Double.NEGATIVE_INFINITY;
    matrix.rows()[4999][7] = -0.0;
    Outcome outcome =
        Outcome.of(matrix, Outcome.options(method, 3).center(true).powerIterations(1));
    Verdicts verdicts = outcome.verdicts();

    assertThat(verdicts.flags()[0]).isEqualTo((byte) Reason.NON_FINITE.bit());
    assertThat(verdicts.flags()[61]).isEqualTo((byte) Reason.NON_FINITE.bit());
    assertThat(verdicts.flags()[4999]).isEqualTo((byte) Reason.MISSING.bit());
    assertThat(verdicts.scores()[61]).isEqualTo(Double.MAX_VALUE);
    assertThat(Arrays.stream(verdicts.norms()).filter(Double::isNaN).count()).isEqualTo(3);
    assertThat(outcome.model().mean())
        .containsExactly(Oracle.mean(outcome.retained(matrix)), within(1e-5));
    assertThat(outcome.model().singularValues()[2]).isPositive().isFinite();
    if (method != Method.NONE) {
      assertThat(outcome.figure("norm_gate", "median")).isEqualTo(Oracle.median(verdicts.norms()));
    }
  }

  @ParameterizedTest
  @MethodSource("methodsAndPrecisions")
  void rowsWhoseSquaresLeaveTheNumberRangeGetTheRightNorm(
      Method method, Precision precision, int columns) {
    double[][] rows = Matrix.withSpectrum(5000, columns, 1, 3, 2, 1);
    boolean single = precision == Precision.FLOAT32;
    Arrays.fill(rows[10], single ? 3e38 : 1e300);
    Arrays.fill(rows[11], single ? 1e-42 : 1e-310);
    Arrays.fill(rows[12], single ? -1e20 : -1e160);
    Matrix matrix = Matrix.of(precision, rows);
    Outcome outcome = Outcome.of(matrix, Outcome.options(method, 3).center(false));

    for (int row = 10; row <= 12; row++) {
      assertThat(outcome.verdicts().norms()[row])
          .isCloseTo(Oracle.norm(matrix.rows()[row]), withinPercentage(1e-4));
    }
    if (method == Method.NONE) {
      assertThat(outcome.model().singularValues()[0])
          .isCloseTo(Oracle.norm(matrix.rows()[10]), withinPercentage(1e-3));
    } else {
      assertThat(outcome.flagged()).contains(10, 12);
      // Only the subspace method sees that all its values are equal.
      assertThat((int) outcome.verdicts().flags()[11] & ~Reason.LOW_NORM.bit())
          .isEqualTo(method == Method.SUBSPACE ? (byte) Reason.PATTERN.bit() : 0);
      assertThat(outcome.errorAgainst(Oracle.singularValues(outcome.retained(matrix))))
          .isLessThan(1e-4);
    }
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void aRankAboveTheColumnsOrRetainedRowsIsRefused(Method method) {
    Matrix matrix = Matrix.of(Precision.FLOAT32, Matrix.gaussian(4, 6, 1));
    matrix.rows()[0][0] = Double.NaN;

    assertThat(refusal(matrix, Outcome.options(method, 7))).hasMessageContaining("columns, 6");
    assertThat(refusal(matrix, Outcome.options(method, 4)))
        .hasMessageContaining("retained rows")
        .extracting(RowsieveException::kind)
        .isEqualTo(RowsieveException.Kind.OPTION);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void anInputWithNoUsableRowIsRefused(Method method) {
    Matrix matrix = Matrix.of(Precision.FLOAT64, new double[5000][3]).map(x -> Double.NaN);

    assertThat(refusal(matrix, Outcome.options(method, 1)).kind())
        .isEqualTo(RowsieveException.Kind.INPUT);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void theFewUsableRowsAreFoundWhenThePilotMissesThem(Method method) {
    Matrix matrix = Matrix.of(Precision.FLOAT64, new double[300_000][2]).map(x -> Double.NaN);
    matrix.rows()[1234] = new double[] {3, 4};
    Outcome outcome = Outcome.of(matrix, Outcome.options(method, 1).center(false));

    assertThat(outcome.model().singularValues()).containsExactly(new double[] {5}, within(1e-12));
  }

  @Property(seed = "1", tries = 400)
  void anySmallMatrixGivesAFiniteModelOrARefusal(
      @ForAll @IntRange(min = 1, max = 40) int rowCount,
      @ForAll @IntRange(min = 1, max = 12) int columns,
      @ForAll Method method,
      @ForAll Precision precision,
      @ForAll Spread spread,
      @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] odd = {0, 0, 1, -1, 2, 1e30, -3e38, 1e-30, 1e-44, Double.NaN};
    double oddShare = new double[] {0, 0.02, 0.3, 1}[random.nextInt(4)];
    int oddKinds = random.nextInt(1, odd.length + 1);
    Matrix matrix =
        Matrix.of(precision, Matrix.gaussian(rowCount, columns, seed))
            .map(x -> random.nextDouble() < oddShare ? odd[random.nextInt(oddKinds)] : x);
    Rank[] ranks = {
      new Rank.Auto(),
      new Rank.Variance(0.9),
      new Rank.Fixed(1),
      new Rank.Fixed(random.nextInt(1, columns + 1))
    };
    FitOptions.Builder options =
        FitOptions.builder()
            .method(method)
            .rank(ranks[random.nextInt(4)])
            .center(random.nextBoolean())
            .scale(random.nextBoolean())
            .spread(spread)
            .oversample(random.nextInt(3) * 5);
    if (method != Method.NONE) {
      options.twoSided(random.nextBoolean()).rounds(random.nextInt(1, 4));
    }
    try {
      Outcome outcome = Outcome.of(matrix, options);
      assertThat(Arrays.stream(outcome.model().singularValues())).allMatch(Double::isFinite);
      assertThat(Arrays.stream(outcome.model().scale())).allMatch(x -> x > 0 && Double.isFinite(x));
      assertThat(Arrays.stream(outcome.verdicts().scores())).allMatch(Double::isFinite);
      assertThat(Arrays.stream(outcome.components()))
          .allMatch(component -> Math.abs(Oracle.norm(component) - 1) < 1e-9);
    } catch (RowsieveException refusal) {
      assertThat(refusal)
          .hasMessageFindingMatch("above the number of|every row holds|retains no row");
    }
  }
}
