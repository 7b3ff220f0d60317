package dev.rowsieve.engine.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.Spread;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.fixture.Oracle;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TailCutTest {
  private static final Workers WORKERS = new Workers(Resources.defaults());

  private static TailCut of(double[] values, Spread spread) throws IOException {
    LogHistogram.Bins bins = LogHistogram.of(WORKERS, FigureSeries.of(values), 1);
    return new TailCut(bins.edges(), bins.counts(), spread, 0.1);
  }

  private static double[] normal(int count) {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, count).mapToDouble(_ -> 10 + random.nextGaussian()).toArray();
  }

  @Property(seed = "1", tries = 50)
  void theHistogramsMedianIsWithinABinOfTheSortedOne(
      @ForAll @Size(min = 1) List<@DoubleRange(min = 0.01, max = 1e20) Double> values)
      throws IOException {
    double[] figures = values.stream().mapToDouble(Double::doubleValue).toArray();

    assertThat(of(figures, Spread.MAD).median(Double.POSITIVE_INFINITY))
        .isBetween(Oracle.median(figures), 1.001 * Oracle.median(figures));
  }

  @ParameterizedTest
  @EnumSource(Spread.class)
  void theCutOfNormalDataLiesSoManyDeviationsOut(Spread spread) throws IOException {
    assertThat(of(normal(600_000), spread).find(5, 0, 2)).isCloseTo(15, within(0.1));
  }

  @Test
  void aGroupBeyondAGapDoesNotMoveTheCut() throws IOException {
    double[] values = normal(10_000);
    for (int i = 0; i < 4400; i++) {
      values[i] += 30;
    }

    assertThat(of(values, Spread.MAD).find(5, 0, 2)).isCloseTo(15, within(0.5));
  }

  @Test
  void aLongTailCarriesTheCutWithIt() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] values =
        IntStream.range(0, 10_000).mapToDouble(_ -> random.nextExponential()).toArray();
    double byNormalTheory = Oracle.median(values) + 5 * 1.4826 * Oracle.mad(values);
    double cut = of(values, Spread.MAD).find(5, 0, 2);

    assertThat(Arrays.stream(values).filter(x -> x > byNormalTheory).count()).isGreaterThan(100);
    assertThat(Arrays.stream(values).filter(x -> x > cut).count()).isLessThan(30);
  }
}
