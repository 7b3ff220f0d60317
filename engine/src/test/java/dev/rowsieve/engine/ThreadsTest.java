package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.synthetic.Recipe;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadsTest {
  @ParameterizedTest
  @CsvSource({"SUBSPACE, 70, 3", "SUBSPACE, 300, 8", "NORM, 300, 8", "NONE, 20, 8"})
  void theResultIsTheSameBitForBitAtAnyThreadCount(Method method, int columns, int rank) {
    Matrix matrix = Matrix.of(Recipe.of(20_000, columns, 8).matrix());
    List<Object> alone =
        Outcome.of(matrix, Outcome.options(method, rank), Resources.defaults().withThreads(1))
            .numbers();

    for (int threads : new int[] {2, 7}) {
      assertThat(
              Outcome.of(
                      matrix,
                      Outcome.options(method, rank),
                      Resources.defaults().withThreads(threads))
                  .numbers())
          .isEqualTo(alone);
    }
    assertThat(Outcome.of(matrix, Outcome.options(method, rank).seed(1)).numbers())
        .isNotEqualTo(alone);
  }

  @Test
  void eachPassReportsItsProgressFromStartToEnd() {
    List<String> ends = new ArrayList<>();
    Progress progress =
        (step, done, all) -> {
          if (done == 0 || done == all) {
            ends.add(step + ": " + done);
          }
        };

    Outcome.of(
        Recipe.of(9000, 10, 2).matrix(),
        Outcome.options(Method.SUBSPACE, 2),
        Resources.defaults().withProgress(progress));

    assertThat(ends)
        .containsExactly(
            "pass 1 of 2: 0",
            "pass 1 of 2: 9000",
            "gate: 0",
            "gate: 9000",
            "pass 2 of 2: 0",
            "pass 2 of 2: 9000");
  }

  @Test
  void aCancelledFitLeavesNothingBehind(@TempDir Path folder) {
    AtomicBoolean cancelled = new AtomicBoolean();
    Resources resources =
        Resources.defaults()
            .withSpillDirectory(folder)
            .withProgress((step, done, all) -> cancelled.set(done > 0))
            .withCancellation(cancelled::get);

    RowsieveException stop =
        catchThrowableOfType(
            RowsieveException.class,
            () ->
                Outcome.of(
                    Recipe.of(90_000, 10, 2).matrix(),
                    Outcome.options(Method.SUBSPACE, 2),
                    resources));

    assertThat(stop.kind()).isEqualTo(RowsieveException.Kind.CANCELLED);
    assertThat(folder).isEmptyDirectory();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("rowsieve"));
  }
}
