package dev.rowsieve.engine.subspace.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Oracle;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.synthetic.Corruption;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// What the pilot learns from its sample alone.
class PilotTest {
  private static final Workers WORKERS = new Workers(Resources.defaults());

  private static Pilot study(RowSource rows, FitOptions.Builder builder) throws IOException {
    FitOptions options = builder.build();
    try (Arena arena = Arena.ofShared()) {
      return Pilot.of(
          WORKERS,
          Pilot.drawSample(WORKERS, Shard.of(rows, null), options, arena),
          MatrixShape.of(rows),
          options);
    }
  }

  @Test
  void theSampleHasOneRowOfEachStratum() {
    long[] rows = Sample.stratified(1_000_000_000_000L, 1000, new SplittableRandom(1));

    assertThat(Arrays.stream(rows).map(row -> row / 1_000_000_000).toArray())
        .containsExactly(LongStream.range(0, 1000).toArray());
  }

  @ParameterizedTest
  @EnumSource(Corruption.class)
  void theRankAndTheStartAreThoseOfTheGoodRows(Corruption kind) throws IOException {
    SyntheticMatrix truth = Recipe.of(20_000, 80, 6).withKind(kind).withAlpha(0.3).matrix();

    Pilot pilot = study(truth, FitOptions.builder());

    assertThat(pilot.rank()).isEqualTo(6);
    assertThat(Oracle.angle(Arrays.copyOf(pilot.start().basis(), 6), truth.basis())).isLessThan(1);
  }

  @Test
  void grossRowsMoveNeitherTheCentreNorTheScale() throws IOException {
    double[][] rows = Matrix.gaussian(10_000, 8, 3);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < 8; j++) {
        rows[i][j] = i % 5 == 0 ? 1e7 : 50 * j + (j + 1) * rows[i][j];
      }
    }

    Standardizer found =
        study(Matrix.of(Precision.FLOAT64, rows), FitOptions.builder().rank(2).scale(true))
            .standardizer();

    for (int j = 0; j < 8; j++) {
      assertThat(found.centre()[j]).isCloseTo(50 * j, within(0.15 * (j + 1)));
      assertThat(found.divisor()[j]).isCloseTo(j + 1, withinPercentage(10));
    }
  }
}
