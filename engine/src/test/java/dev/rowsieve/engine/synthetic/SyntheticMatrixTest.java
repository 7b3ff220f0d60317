package dev.rowsieve.engine.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SyntheticMatrixTest {
  private static final Recipe SMALL = Recipe.of(200, 61, 4).withAlpha(0.2).withSeed(7);

  @Property(seed = "1", tries = 200)
  void exactlyTheAskedShareIsBad(
      @ForAll @IntRange(min = 1, max = 600) int rows,
      @ForAll @IntRange(max = 99) int percent,
      @ForAll Placement placement,
      @ForAll long seed) {
    double alpha = percent / 100.0;
    SyntheticMatrix matrix =
        Recipe.of(rows, 2, 1).withAlpha(alpha).withPlacement(placement).withSeed(seed).matrix();
    assertThat(bad(matrix))
        .hasSize((int) Math.round(alpha * rows))
        .hasSize((int) matrix.badRowCount());
  }

  @Test
  void badRowsCanAllComeFirst() {
    assertThat(bad(SMALL.withPlacement(Placement.START).matrix()))
        .isEqualTo(LongStream.range(0, 40).toArray());
  }

  @Test
  void scatteredRowsReachEveryPartOfAHugeMatrix() {
    long rows = 5_000_000_000L;
    SyntheticMatrix matrix = Recipe.of(rows, 2, 1).withKind(Corruption.GAIN).matrix();
    for (long start : new long[] {0, 1L << 31, rows - 10_000}) {
      assertThat(LongStream.range(start, start + 10_000).filter(matrix::isBad).count())
          .isBetween(880L, 1120L);
    }
  }

  @ParameterizedTest
  @EnumSource(Corruption.class)
  void aRowIsTheSameAloneAsInARun(Corruption kind) throws IOException {
    for (Precision precision : Precision.values()) {
      SyntheticMatrix matrix = SMALL.withKind(kind).withPrecision(precision).matrix();
      try (Arena arena = Arena.ofConfined();
          RowSource.Reader reader = matrix.newReader()) {
        MemorySegment run = arena.allocate(150L * 61 * precision.bytes());
        reader.read(50, 150, run);
        for (int row = 199; row >= 50; row--) {
          double[] alone = matrix.row(row);
          for (int j = 0; j < 61; j++) {
            double expected = precision == Precision.FLOAT32 ? (float) alone[j] : alone[j];
            assertThat(precision.get(run, (row - 50) * 61L + j)).isEqualTo(expected);
          }
        }
      }
    }
  }

  @Test
  void theSeedChangesValuesAndLabels() {
    SyntheticMatrix other = SMALL.withSeed(8).matrix();
    assertThat(other.row(0)).isNotEqualTo(SMALL.matrix().row(0));
    assertThat(bad(other)).isNotEqualTo(bad(SMALL.matrix()));
  }

  @Test
  void noiseFreeRowsSpanTheBasis() {
    SyntheticMatrix matrix = SMALL.matrix();
    double[][] rows = Arrays.copyOf(matrix.basis(), 50);
    for (int i = 4; i < rows.length; i++) {
      rows[i] = matrix.noiseFreeRow(i);
    }
    assertThat(rank(rows)).isEqualTo(4);
  }

  @Test
  void cleanRowsCarryUniformNoise() {
    SyntheticMatrix matrix = SMALL.withAlpha(0).matrix();
    double[] noise =
        LongStream.range(0, 200)
            .boxed()
            .flatMapToDouble(row -> Arrays.stream(noise(matrix, row)))
            .toArray();
    assertThat(Arrays.stream(noise).map(Math::abs).max().orElseThrow()).isBetween(0.099, 0.1);
    assertThat(Arrays.stream(noise).average().orElseThrow()).isCloseTo(0, within(0.002));
    assertThat(norm(noise)).isCloseTo(0.1 * Math.sqrt(noise.length / 3.0), withinPercentage(2));
  }

  @Test
  void grossNoiseIsAMultipleOfTheLargestCleanNorm() {
    SyntheticMatrix matrix = SMALL.withOutlierScale(5).matrix();
    double largest =
        LongStream.range(0, 200)
            .filter(row -> !matrix.isBad(row))
            .mapToDouble(row -> norm(matrix.noiseFreeRow(row)))
            .max()
            .orElseThrow();
    for (long row : bad(matrix)) {
      assertThat(norm(noise(matrix, row))).isCloseTo(5 * largest, within(1e-9));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DIRECTION", "GROUP"})
  void turnedRowsKeepTheirNormAndLeaveTheSubspace(Corruption kind) {
    SyntheticMatrix matrix = SMALL.withKind(kind).withNoise(0).matrix();
    for (long row : bad(matrix)) {
      assertThat(norm(matrix.row(row))).isCloseTo(norm(matrix.noiseFreeRow(row)), within(1e-9));
    }
    double[][] rows = Arrays.stream(bad(matrix)).mapToObj(matrix::row).toArray(double[][]::new);
    assertThat(rank(rows)).isEqualTo(kind == Corruption.GROUP ? 3 : 40);
  }

  @Test
  void gainMultipliesTheCleanRow() {
    SyntheticMatrix matrix = SMALL.withKind(Corruption.GAIN).matrix();
    long row = bad(matrix)[0];
    double[] clean = SMALL.withAlpha(0).matrix().row(row);
    assertThat(matrix.row(row)).isEqualTo(Arrays.stream(clean).map(x -> 10 * x).toArray());
  }

  @Test
  void aBlockIsOneRunOfZeros() {
    SyntheticMatrix matrix = SMALL.withKind(Corruption.BLOCK).matrix();
    for (long row : bad(matrix)) {
      double[] values = matrix.row(row);
      int[] zeros = IntStream.range(0, 61).filter(j -> values[j] == 0).toArray();
      assertThat(zeros).containsExactly(zeros[0], zeros[0] + 1, zeros[0] + 2);
    }
  }

  @Test
  void theClusterIsOnePointOfTheMedianNorm() {
    SyntheticMatrix matrix = SMALL.withKind(Corruption.CLUSTER).withNoise(0).matrix();
    double[] norms =
        LongStream.range(0, 200)
            .mapToDouble(row -> norm(matrix.noiseFreeRow(row)))
            .sorted()
            .toArray();
    double[] centre = matrix.row(bad(matrix)[0]);
    assertThat(norm(centre)).isCloseTo(norms[100], within(1e-9));
    for (long row : bad(matrix)) {
      assertThat(matrix.row(row)).isEqualTo(centre);
    }
  }

  @Test
  void aRankAboveTheColumnsIsRefused() {
    assertThatThrownBy(() -> Recipe.of(10, 3, 4))
        .isInstanceOf(RowsieveException.class)
        .hasMessage("rank must be at most the 3 columns, but is 4.");
  }

  private static long[] bad(SyntheticMatrix matrix) {
    return LongStream.range(0, matrix.rowCount()).filter(matrix::isBad).toArray();
  }

  private static double[] noise(SyntheticMatrix matrix, long row) {
    double[] values = matrix.row(row);
    double[] noiseFree = matrix.noiseFreeRow(row);
    Arrays.setAll(values, j -> values[j] - noiseFree[j]);
    return values;
  }

  private static double norm(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(x -> x * x).sum());
  }

  private static int rank(double[][] rows) {
    return SingularOps_DDRM.rank(new DMatrixRMaj(rows), 1e-8);
  }
}
