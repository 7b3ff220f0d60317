package dev.rowsieve.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.detect.pilot.GatePilot;
import dev.rowsieve.engine.rows.MatrixShape;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryPlanTest {
  /// As the command line plans it, with a reader of a table's columns.
  @ParameterizedTest
  @CsvSource({"384, 10, 2", "1024, 10, 2", "1024, 64, 2", "6000, 10, 2", "10000, 10, 1"})
  void aMillionRowsKeepTheirThreadsUnder256MiBWithTheWidestGate(
      int columns, int rank, int threads) {
    MemoryPlan plan =
        new MemoryPlan(
            Resources.defaults().withThreads(2).withMemory(256 << 20, 80 << 20),
            FitOptions.builder().rank(rank).build(),
            new MatrixShape(1_000_000, columns, Precision.FLOAT32, false),
            14 << 20);

    assertThat(plan.workers().forWidth(GatePilot.mostWidth(rank, columns)).threads())
        .isEqualTo(threads);
  }
}
