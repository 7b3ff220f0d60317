package dev.rowsieve.engine.sample;

import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.ShapedSource;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sketch.RandomStream;
import java.io.IOException;
import java.io.Reader;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/// Rows from all over an input, held in memory as they were read.
///
/// The input is cut into equal strata and one random row is taken from each, because real files are
/// sorted by time or class, and often periodic too.
///
/// @param rowNumbers where each row stands in the input
@SuppressWarnings("ArrayRecordComponent")
public record Sample(MatrixShape shape, long[] rowNumbers, MemorySegment values)
    implements ShapedSource {
  /// Columns that are gathered at once.
  private static final int SLAB = 64;

  private static final int VALUES_IN_CHUNK = 1 << 17;

  /// Takes `size` rows, or all if there are fewer. Every worker must be able to use `arena`.
  public static Sample draw(Workers workers, Site site, int size, long seed, Arena arena)
      throws IOException {
    SplittableRandom random = RandomStream.SAMPLE.from(seed);
    long[] rowNumbers = stratified(site.rowCount(), size, random);
    MatrixShape shape =
        new MatrixShape(
            rowNumbers.length, site.shape().columnCount(), site.shape().precision(), false);
    MemorySegment values =
        arena.allocate(Math.multiplyExact(shape.rowBytes(), rowNumbers.length), Double.BYTES);
    site.pick(workers, rowNumbers, values);
    return new Sample(shape, rowNumbers, values);
  }

  /// One ascending index below `count` from each of `size` equal strata; all, if there are fewer.
  public static long[] stratified(long count, int size, SplittableRandom random) {
    long[] picked = new long[(int) Math.min(count, size)];
    long start = 0;
    for (int i = 1; i <= picked.length; i++) {
      long end = count / picked.length * i + count % picked.length * i / picked.length;
      picked[i - 1] = random.nextLong(start, end);
      start = end;
    }
    return picked;
  }

  /// A copy of `count` adjacent values of one row.
  double[] values(int row, int firstColumn, int count) {
    long offset = row * shape.rowBytes() + (long) firstColumn * precision().bytes();
    return new RowCopier(precision(), count).load(values, offset, new double[count]);
  }

  /// Adds what one row contributes to some sums.
  @FunctionalInterface
  public interface RowAdder {
    void add(int row, double[][] sums);
  }

  /// Sums of `lines` × `length` numbers over some rows, on all threads and in a fixed order. Each
  /// thread takes one of the `adders`.
  public double[][] sum(
      Workers workers, RowSet rows, int lines, int length, Supplier<RowAdder> adders)
      throws IOException {
    double[][] total = new double[lines][length];
    Fold.Tasks<double[][]> tasks =
        _ -> {
          RowAdder adder = adders.get();
          return (first, count) -> {
            double[][] sums = new double[lines][length];
            for (int i = 0; i < count; i++) {
              adder.add(rows.rows()[(int) first + i], sums);
            }
            return sums;
          };
        };
    Fold.Sink<double[][]> sink =
        sums -> {
          for (int line = 0; line < lines; line++) {
            Vectors.addMultiple(total[line], 1, sums[line]);
          }
        };
    workers.fold(
        rows.size(),
        Math.clamp(VALUES_IN_CHUNK / columnCount(), 16, 1 << 12),
        Fold.of(tasks, sink));
    return total;
  }

  /// Loads rows as doubles, for one thread. Each array is the caller's until the next row.
  public final class RowLoader {
    private final RowCopier copier = new RowCopier(precision(), columnCount());
    private final double[] raw = new double[columnCount()];
    private final double[] standardized = new double[columnCount()];
    private final double[] factors = new double[columnCount()];
    private final double[] centre;

    private RowLoader(Standardizer standardizer) {
      centre = standardizer.centre();
      for (int column = 0; column < factors.length; column++) {
        factors[column] = Math.min(1 / standardizer.divisor()[column], Double.MAX_VALUE);
      }
    }

    public double[] standardized(int row) {
      copier.load(values, row * shape.rowBytes(), raw);
      for (int column = 0; column < raw.length; column++) {
        standardized[column] = (raw[column] - centre[column]) * factors[column];
      }
      return standardized;
    }

    /// The last row as it is stored.
    public double[] raw() {
      return raw;
    }
  }

  public RowLoader newLoader(Standardizer standardizer) {
    return new RowLoader(standardizer);
  }

  /// Work on one column. Several threads do it at once, each for other columns.
  @FunctionalInterface
  public interface ColumnAction {
    /// May change `values`.
    void accept(int column, double[] values);
  }

  /// Hands `action` each column's values in some `rows`.
  public void forEachColumn(Workers workers, int[] rows, ColumnAction action) throws IOException {
    Fold.Tasks<Integer> tasks =
        _ -> {
          double[][] columns = new double[Math.min(SLAB, columnCount())][rows.length];
          return (first, count) -> {
            for (int i = 0; i < rows.length; i++) {
              scatter(values(rows[i], (int) first, count), columns, i);
            }
            for (int column = 0; column < count; column++) {
              action.accept((int) first + column, columns[column]);
            }
            return count;
          };
        };
    workers.fold(columnCount(), SLAB, Fold.of(tasks, _ -> {}));
  }

  private static void scatter(double[] values, double[][] columns, int row) {
    for (int column = 0; column < values.length; column++) {
      columns[column][row] = values[column];
    }
  }

  /// The rows without NaN, an infinity or a null. It needs no kernel, so it can run while they are
  /// compiled.
  public RowSet usableRows() {
    RowCopier copier = new RowCopier(precision(), columnCount());
    double[] row = new double[columnCount()];
    double[] zeros = new double[columnCount()];
    return RowSet.where(
        size(), i -> Vectors.dot(copier.load(values, i * shape.rowBytes(), row), zeros) == 0);
  }

  /// The columns that are finite in some row.
  public BitSet columnsWithValues() {
    BitSet found = new BitSet();
    for (int row = 0; row < size(); row++) {
      double[] line = values(row, 0, columnCount());
      for (int column = 0; column < line.length; column++) {
        found.set(column, found.get(column) || Double.isFinite(line[column]));
      }
    }
    return found;
  }

  public int size() {
    return rowNumbers.length;
  }

  @Override
  public Reader newReader() {
    long rowBytes = shape.rowBytes();
    return (firstRow, count, target) ->
        MemorySegment.copy(values, firstRow * rowBytes, target, 0, count * rowBytes);
  }
}
