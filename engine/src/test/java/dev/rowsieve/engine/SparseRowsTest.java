package dev.rowsieve.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rowsieve.engine.fixture.Matrix;
import dev.rowsieve.engine.fixture.Outcome;
import dev.rowsieve.engine.rows.SparseRows;
import java.io.Reader;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The dense kernels, which are tested against an exact SVD, are the oracle.
class SparseRowsTest {
  private static final int ROWS = 9000;
  private static final int COLUMNS = 600;

  /// Counts the rows that are read whole.
  private record Sparse(Matrix dense, AtomicLong wholeRows)
      implements RowSource, SparseRows.Holder {
    @Override
    public long rowCount() {
      return dense.rowCount();
    }

    @Override
    public int columnCount() {
      return dense.columnCount();
    }

    @Override
    public Precision precision() {
      return dense.precision();
    }

    @Override
    public Reader newReader() {
      return (firstRow, count, target) -> {
        wholeRows.addAndGet(count);
        dense.newReader().read(firstRow, count, target);
      };
    }

    @Override
    public SparseRows entries() {
      return new SparseRows(
          10L * ROWS,
          1,
          () ->
              (firstRow, maxRows) -> {
                double[] row = dense.rows()[(int) firstRow];
                int[] columns =
                    IntStream.range(0, row.length).filter(column -> row[column] != 0).toArray();
                return new SparseRows.Block(
                    1,
                    new int[] {0, columns.length},
                    columns,
                    Arrays.stream(columns).mapToDouble(column -> row[column]).toArray());
              });
    }
  }

  /// Four topics of eight columns each, stray entries, some bad rows, and one dense column far from
  /// 0.
  private static Matrix topics(Precision precision, double offset) {
    SplittableRandom random = new SplittableRandom(4);
    double[][] rows = new double[ROWS][COLUMNS];
    for (int i = 0; i < ROWS; i++) {
      int topic = random.nextInt(4);
      double weight = (5 + topic) * (1 + 0.1 * random.nextGaussian());
      for (int j = 0; j < 8; j++) {
        rows[i][1 + 8 * topic + j] = weight + 0.1 * random.nextGaussian();
      }
      rows[i][40 + random.nextInt(500)] = i % 50 == 7 ? 200 : 0.3;
      rows[i][0] = offset == 0 ? 0 : offset + 0.1 * random.nextGaussian();
    }
    rows[11][3] = Double.NaN;
    rows[12][3] = precision == Precision.FLOAT32 ? 1e30 : 1e300;
    return Matrix.of(precision, rows);
  }

  @ParameterizedTest
  @CsvSource({
    "SUBSPACE, FLOAT64, 1e8, false, FLAG",
    "SUBSPACE, FLOAT32, 100, false, MEAN",
    "SUBSPACE, FLOAT64, 0, true, FLAG",
    "NORM, FLOAT32, 0, false, FLAG"
  })
  void entriesGiveWhatWholeRowsDo(
      Method method, Precision precision, double offset, boolean scale, Missing missing) {
    Matrix matrix = topics(precision, offset);
    Sparse sparse = new Sparse(matrix, new AtomicLong());
    FitOptions.Builder options = Outcome.options(method, 3).scale(scale).missing(missing);
    Outcome expected = Outcome.of(matrix, options);
    Outcome found = Outcome.of(sparse, options);

    assertThat(found.flagged()).isEqualTo(expected.flagged()).contains(7, 12, 57);
    double tolerance = precision == Precision.FLOAT32 ? 1e-4 : 1e-7;
    assertThat(found.errorAgainst(expected.model().singularValues())).isLessThan(tolerance);
    assertThat(found.model().mean()).containsExactly(expected.model().mean(), within(tolerance));
    for (int row = 13; row < ROWS; row++) {
      assertThat(found.verdicts().norms()[row])
          .isCloseTo(expected.verdicts().norms()[row], withinPercentage(100 * tolerance));
    }
    assertThat(sparse.wholeRows().get()).as("only the samples are read whole").isLessThan(ROWS / 2);
    assertThat(Outcome.of(sparse, options, Resources.defaults().withThreads(1)).numbers())
        .isEqualTo(found.numbers());
  }
}
