package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.synthetic.Recipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/// What must not matter to a fit. The random start differs with the order of the columns, so two
/// orders agree only as far as the range finder has converged, which the tolerance sets.
class InvarianceTest {
  private static final int COLUMNS = 16;

  /// The larger count is more than a pilot takes whole.
  private static Matrix matrix(boolean tall, long seed) {
    return Matrix.of(
        Recipe.of(tall ? 4500 : 400, COLUMNS, 3)
            .withSeed(seed)
            .withPrecision(Precision.FLOAT64)
            .matrix());
  }

  @Property(seed = "1", tries = 18, shrinking = ShrinkingMode.OFF)
  void theOrderOfColumnsOnlyReordersTheModel(
      @ForAll Method method, @ForAll boolean tall, @ForAll boolean scale, @ForAll long seed) {
    Matrix matrix = matrix(tall, seed);
    List<Integer> order = new ArrayList<>(IntStream.range(0, COLUMNS).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    FitOptions.Builder options = Outcome.options(method, 3).scale(scale).tolerance(1e-10);

    Outcome plain = Outcome.of(matrix, options);
    Outcome shuffled =
        Outcome.of(new Matrix(reordered(order, matrix.rows()), matrix.precision()), options);

    assertThat(shuffled.verdicts().flags()).isEqualTo(plain.verdicts().flags());
    assertThat(shuffled.errorAgainst(plain.model().singularValues())).isLessThan(1e-6);
    assertThat(Oracle.angle(shuffled.components(), reordered(order, plain.components())))
        .isLessThan(0.01);
    assertThat(shuffled.model().mean())
        .containsExactly(reordered(order, plain.model().mean())[0], within(1e-9));
  }

  @Property(seed = "1", tries = 18, shrinking = ShrinkingMode.OFF)
  void aCommonFactorOnlyScalesTheModel(
      @ForAll Method method,
      @ForAll boolean tall,
      @ForAll @IntRange(min = -200, max = 200) int exponent,
      @ForAll long seed) {
    Matrix matrix = matrix(tall, seed);
    double factor = (seed % 2 == 0 ? 3.7 : -3.7) * Math.pow(10, exponent);
    FitOptions.Builder options = Outcome.options(method, 3);

    Outcome plain = Outcome.of(matrix, options);
    Outcome scaled = Outcome.of(matrix.map(x -> x * factor), options);

    double[] expected =
        Arrays.stream(plain.model().singularValues()).map(x -> x * Math.abs(factor)).toArray();
    assertThat(scaled.verdicts().flags()).isEqualTo(plain.verdicts().flags());
    assertThat(scaled.verdicts().scores()).containsExactly(plain.verdicts().scores(), within(1e-6));
    assertThat(scaled.errorAgainst(expected)).isLessThan(1e-6);
    assertThat(Oracle.angle(scaled.components(), plain.components())).isLessThan(0.01);
  }

  private static double[][] reordered(List<Integer> order, double[]... rows) {
    return Arrays.stream(rows)
        .map(row -> order.stream().mapToDouble(j -> row[j]).toArray())
        .toArray(double[][]::new);
  }
}
