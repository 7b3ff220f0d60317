package dev.rowsieve.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BasisTest {
  static void assertOrthonormal(double[][] vectors) {
    for (int i = 0; i < vectors.length; i++) {
      for (int j = 0; j <= i; j++) {
        assertThat(Oracle.dot(vectors[i], vectors[j])).isCloseTo(i == j ? 1 : 0, within(1e-13));
      }
    }
  }

  @Property(seed = "1", tries = 50)
  void vectorsAreThoseOfAHouseholderQrUpToSign(
      @ForAll @IntRange(min = 1, max = 20) int count, @ForAll long seed) {
    double[][] rows = Matrix.gaussian(count, 30, seed);
    double[][] expected = Oracle.orthonormal(rows);

    double[][] vectors = new Basis(30).fillFrom(rows, count).vectors();

    assertOrthonormal(vectors);
    for (int i = 0; i < count; i++) {
      assertThat(Math.abs(Oracle.dot(vectors[i], expected[i]))).isCloseTo(1, within(1e-12));
    }
  }

  /// One round of Gram-Schmidt would leave these 1e-5 from orthogonal.
  @Test
  void nearlyParallelVectorsComeOutOrthogonalAndKeepTheirCoordinates() {
    Basis basis = new Basis(30);
    for (double[] noise : Matrix.gaussian(8, 30, 1)) {
      double[] vector = Arrays.stream(noise).map(x -> 1 + 1e-11 * x).toArray();

      double[] coordinates = basis.add(vector);

      assertThat(coordinates)
          .containsExactly(
              Arrays.stream(basis.vectors()).mapToDouble(v -> Oracle.dot(v, vector)).toArray(),
              within(1e-14));
    }
    assertThat(basis.vectors().length).isEqualTo(8);
    assertOrthonormal(basis.vectors());
  }

  @Test
  void aVectorInTheSpanAddsNothing() {
    Basis basis = Basis.of(3, new double[][] {{1, 0, 0}, {0, 1, 0}});

    assertThat(basis.add(new double[] {3, -4, 0})).containsExactly(3, -4);
    assertThat(basis.add(new double[3])).containsExactly(0, 0);
    assertThat(basis.add(new double[] {1, 1, -2})).containsExactly(1, 1, 2);
  }

  @Test
  void randomDirectionsFollowTheGivenOnesAndStopAtTheDimension() {
    double[] first = {0, 0, 1, 0, 0};

    double[][] vectors =
        Basis.of(5, new double[][] {first}).fillRandomly(new SplittableRandom(1), 9).vectors();

    assertThat(vectors).hasDimensions(5, 5);
    assertThat(vectors[0]).containsExactly(first);
    assertOrthonormal(vectors);
  }
}
