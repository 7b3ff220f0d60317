package dev.rowsieve.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.synthetic.Corruption;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import jdk.incubator.vector.VectorShape;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// The build runs the kernel tests several times. This fails if a run got other kernels than it
/// meant.
@Tag("kernels")
class LoadedKernelsTest {
  private static final int EXPECTED_BITS = Integer.getInteger("expected.vector.bits", 512);

  @ParameterizedTest
  @EnumSource(Precision.class)
  void theExpectedKernelsLoaded(Precision precision) {
    String description = Kernels.best(precision).description();
    if (EXPECTED_BITS == 0) {
      assertThat(description).startsWith("scalar");
      assertThat(Kernels.fallbackReason().orElseThrow())
          .contains("--add-modules jdk.incubator.vector");
    } else {
      assertThat(description)
          .startsWith("vector " + Math.min(EXPECTED_BITS, Machine.widestBits()) + "-bit");
      assertThat(Kernels.fallbackReason()).isEmpty();
    }
  }

  @Test
  void aFitIsRightAndSaysWhichKernelsRan() {
    SyntheticMatrix truth = Recipe.of(4500, 37, 3).withKind(Corruption.DIRECTION).matrix();
    Outcome outcome = Outcome.of(truth, Outcome.options(Method.SUBSPACE, 3));

    assertThat(outcome.agreement(truth)).isGreaterThan(0.99);
    assertThat(Oracle.angle(outcome.components(), truth.basis())).isLessThan(0.3);
    assertThat((String) outcome.summary().get("kernels"))
        .startsWith(EXPECTED_BITS == 0 ? "scalar" : "vector");
    assertThat(outcome.warnings().stream().anyMatch(text -> text.contains("scalar kernels")))
        .isEqualTo(EXPECTED_BITS == 0);
  }

  /// Apart, since it cannot load without the Vector API.
  private static final class Machine {
    static int widestBits() {
      return VectorShape.preferredShape().vectorBitSize();
    }
  }
}
