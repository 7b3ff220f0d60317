package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Rows that call for more directions than the budget has room for.
class NarrowBudgetTest {
  private static final int RANK = 60;
  private static final long STEP = 256 << 10;

  /// Counts as read once it has a reader.
  private record Watched(RowSource rows, AtomicBoolean read) implements RowSource {
    @Override
    public long rowCount() {
      return rows.rowCount();
    }

    @Override
    public int columnCount() {
      return rows.columnCount();
    }

    @Override
    public Precision precision() {
      return rows.precision();
    }

    @Override
    public Reader newReader() throws IOException {
      read.set(true);
      return rows.newReader();
    }
  }

  private static Resources budget(long bytes) {
    return Resources.defaults().withThreads(1).withMemory(bytes);
  }

  /// The fit under the least budget that is not refused. No refusal may follow a read.
  private static Outcome tightest(RowSource matrix, FitOptions.Builder options) {
    Watched rows = new Watched(matrix, new AtomicBoolean());
    for (long bytes = STEP; ; bytes += STEP) {
      try {
        return Outcome.of(rows, options, budget(bytes));
      } catch (RowsieveException e) {
        assertThat(e).hasMessageStartingWith("not enough memory");
        assertThat(rows.read()).isFalse();
      }
    }
  }

  private static List<String> ofMemory(Outcome fit) {
    return fit.warnings().stream().filter(warning -> warning.contains("memory budget")).toList();
  }

  /// 1000 rows are solved in memory, and 4200 by passes.
  @ParameterizedTest
  @CsvSource({
    "subspace, 5, 4200",
    "subspace, auto, 4200",
    "subspace, 0.99, 4200",
    "subspace, 0.99, 1000",
    "none, auto, 4200",
    "none, 0.99, 1000",
    "norm, auto, 1000",
    "norm, 0.99, 4200"
  })
  void aFitThatStartsEndsAndSaysWhatItLacked(String method, String rank, int rowCount) {
    SyntheticMatrix truth = Recipe.of(rowCount, 300, RANK).withAlpha(0.05).matrix();
    Matrix rows = Matrix.of(truth);
    FitOptions.Builder options = FitOptions.builder().set("method", method).set("rank", rank);

    Outcome tight = tightest(rows, options);

    assertThat(ofMemory(tight)).singleElement().asString().contains("held the fit to");
    assertThat(tight.model().rank()).isBetween(rank.equals("5") ? 5 : 25, RANK - 1);
    if (!method.equals("none")) {
      assertThat(tight.agreement(truth)).isGreaterThan(0.95);
    }
  }

  @ParameterizedTest
  @CsvSource({"5", "auto", "0.99"})
  void followingTheAdviceLeadsToTheResultOfAnAmpleBudget(String rank) {
    Matrix rows = Matrix.of(Recipe.of(4200, 300, RANK).matrix());
    FitOptions.Builder options = FitOptions.builder().set("rank", rank);

    Outcome fit = tightest(rows, options);
    for (int tries = 0; tries < 3 && !ofMemory(fit).isEmpty(); tries++) {
      String named = ofMemory(fit).getFirst().replaceAll(".* to (\\d+)m or more.", "$1");
      fit = Outcome.of(rows, options, budget(Long.parseLong(named) << 20));
    }

    assertThat(ofMemory(fit)).isEmpty();
    assertThat(fit.numbers()).isEqualTo(Outcome.of(rows, options).numbers());
  }

  @ParameterizedTest
  @CsvSource({"subspace, auto", "none, 0.99", "norm, auto"})
  void narrowRowsAreNeverHeldBack(String method, String rank) {
    Matrix rows = Matrix.of(Recipe.of(4200, 128, RANK).matrix());
    FitOptions.Builder options = FitOptions.builder().set("method", method).set("rank", rank);

    assertThat(tightest(rows, options).numbers()).isEqualTo(Outcome.of(rows, options).numbers());
  }
}
