package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.synthetic.Recipe;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelTest {
  private static final Matrix ROWS = Matrix.of(Recipe.of(9_000, 130, 4).matrix());

  private static byte[] bytes(Model model) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    model.writeTo(out);
    return out.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({"SUBSPACE, AUTO", "SUBSPACE, SPARSE", "NORM, SRHT", "NORM, GAUSSIAN", "NONE, AUTO"})
  void aLoadedModelJudgesTheRowsAsItsFitDid(Method method, SketchFamily sketch) throws IOException {
    FitOptions.Builder options = Outcome.options(method, 4).sketch(sketch);
    Outcome fit = Outcome.of(ROWS, sketch == SketchFamily.AUTO ? options : options.sketchSize(64));
    Model loaded = Model.readFrom(new ByteArrayInputStream(bytes(fit.model())));

    assertThat(loaded.component(3)).isEqualTo(fit.model().component(3));
    assertThat(loaded.singularValues()).isEqualTo(fit.model().singularValues());
    try (RowJudge judge = loaded.newJudge()) {
      Verdicts all = judge.judge(ROWS.rows());

      assertThat(all.flags()).isEqualTo(fit.verdicts().flags());
      assertThat(all.norms()).isEqualTo(fit.verdicts().norms());
      for (int row = 0; row < 9_000; row += 97) {
        assertThat(judge.judge(ROWS.rows()[row]).scores()).containsExactly(all.scores()[row]);
      }
    }
  }

  @Test
  void floatsDoublesAndSegmentsAreJudgedAlike() {
    float[] floats = new float[130];
    for (int j = 0; j < floats.length; j++) {
      floats[j] = (float) ROWS.rows()[5][j];
    }

    try (RowJudge judge =
        Outcome.of(ROWS, Outcome.options(Method.SUBSPACE, 4)).model().newJudge()) {
      double[] scores = judge.judge(ROWS.rows()[5]).scores();
      assertThat(judge.judge(floats).scores()).isEqualTo(scores);
      assertThat(judge.judge(MemorySegment.ofArray(floats), 1).scores()).isEqualTo(scores);
      floats[9] = Float.NaN;
      assertThat(judge.judge(floats).flags()).containsExactly(Reason.NON_FINITE.bit());
      assertThatThrownBy(() -> judge.judge(new double[3]))
          .hasMessageContaining("3 values, but the model has 130");
    }
  }

  @Test
  void everyDamagedByteAndEveryTruncationIsRefused() throws IOException {
    byte[] whole =
        bytes(
            Outcome.of(Recipe.of(100, 6, 2).matrix(), Outcome.options(Method.SUBSPACE, 2)).model());

    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= 0x41;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
        assertThatThrownBy(() -> Model.readFrom(new ByteArrayInputStream(damaged)))
            .isInstanceOf(RowsieveException.class)
            .hasMessageContaining("damaged");
      }
    }
    whole[11] = 3;
    assertThatThrownBy(() -> Model.readFrom(new ByteArrayInputStream(whole)))
        .hasMessageContaining("version 3")
        .hasMessageContaining("newer");
  }
}
