package dev.rowsieve.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class VectorsTest {
  @Property(seed = "1", tries = 100)
  void dotMatchesOnePlainSumAtEveryLength(
      @ForAll @IntRange(max = 13) int length, @ForAll long seed) {
    double[][] pair = Matrix.gaussian(2, length, seed);
    assertThat(Vectors.dot(pair[0], pair[1]))
        .isCloseTo(Oracle.dot(pair[0], pair[1]), within(1e-13));
  }

  @Property(seed = "1", tries = 200)
  void normMatchesHypotAtEveryMagnitude(
      @ForAll @IntRange(min = -1010, max = 1010) int exponent, @ForAll long seed) {
    double[] x =
        Arrays.stream(Matrix.gaussian(1, 9, seed)[0]).map(v -> Math.scalb(v, exponent)).toArray();
    assertThat(Vectors.norm(x) / Oracle.norm(x)).isCloseTo(1, within(1e-14));
  }

  @Test
  void largestKeepsItsSignAndZerosHaveNoLength() {
    assertThat(Vectors.largest(new double[] {2, -7, 5})).isEqualTo(-7);
    assertThat(Vectors.norm(new double[4])).isZero();
  }

  @Test
  void combineIsTheMatrixProductAndShortWeightsEndInZeros() {
    double[][] product =
        Vectors.combine(new double[][] {{2, -1}, {3}}, new double[][] {{1, 2, 3}, {4, 5, 6}});
    assertThat(product).isDeepEqualTo(new double[][] {{-2, -1, 0}, {3, 6, 9}});
  }
}
