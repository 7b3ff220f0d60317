package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Outcome;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class MissingTest {
  private static final double NULL = -0.0;

  private static double[][] rows() {
    double[][] rows = Matrix.gaussian(900, 6, 2);
    Arrays.stream(rows).forEach(row -> row[2] += 50);
    rows[3][2] = NULL;
    rows[4][2] = Double.NaN;
    return rows;
  }

  @Test
  void meanGivesTheFitOfAMatrixThatWasFilledBeforehand() throws IOException {
    double[][] filled = rows();
    double mean =
        Arrays.stream(filled)
            .mapToDouble(row -> row[2])
            .filter(value -> value > 0)
            .average()
            .orElseThrow();
    filled[3][2] = mean;
    filled[4][2] = mean;
    Outcome expected =
        Outcome.of(Matrix.of(Precision.FLOAT64, filled), Outcome.options(Method.SUBSPACE, 2));
    Outcome found =
        Outcome.of(
            Matrix.of(Precision.FLOAT64, rows()),
            Outcome.options(Method.SUBSPACE, 2).missing(Missing.MEAN));

    assertThat(found.flagged()).isEqualTo(expected.flagged()).doesNotContain(3, 4);
    assertThat(found.errorAgainst(expected.model().singularValues())).isLessThan(1e-9);
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    found.model().writeTo(stored);
    try (RowJudge judge =
        Model.readFrom(new ByteArrayInputStream(stored.toByteArray())).newJudge()) {
      assertThat(judge.judge(rows()[4]).norms()[0])
          .isCloseTo(expected.verdicts().norms()[4], within(1e-9));
    }
  }

  @Test
  void aGrossValueDoesNotMoveTheFillingAndAnEmptyRowStaysFlagged() {
    double[][] rows = rows();
    rows[9][2] = 1e9;
    Arrays.fill(rows[10], NULL);
    Outcome found =
        Outcome.of(
            Matrix.of(Precision.FLOAT32, rows),
            Outcome.options(Method.SUBSPACE, 2).missing(Missing.MEAN));

    assertThat(found.flagged()).contains(9).doesNotContain(3, 4);
    assertThat(found.verdicts().flags()[10]).isEqualTo((byte) Reason.MISSING.bit());
  }

  @Test
  void errorNamesTheRowAndTheColumn() {
    assertThatThrownBy(
            () ->
                Outcome.of(
                    Matrix.of(Precision.FLOAT32, rows()),
                    Outcome.options(Method.SUBSPACE, 2).missing(Missing.ERROR)))
        .isInstanceOf(RowsieveException.class)
        .hasMessageContaining("row 3 has no value in column 2");
  }
}
