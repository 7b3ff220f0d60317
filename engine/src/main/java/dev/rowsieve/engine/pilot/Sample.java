package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.pass.Site;
import dev.rowsieve.engine.pass.Workers;
import java.io.IOException;
import java.io.Reader;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.SplittableRandom;

/// Rows from all over an input, held in memory as they were read.
///
/// The input is cut into equal strata and one random row is taken from each, because real files are
/// sorted by time or class, and often periodic too.
public final class Sample implements RowSource {
  private final long[] rowNumbers;
  private final int columnCount;
  private final Precision precision;
  private final long rowBytes;
  private final MemorySegment values;

  private Sample(RowSource source, long[] rowNumbers, Arena arena) {
    this.rowNumbers = rowNumbers;
    columnCount = source.columnCount();
    precision = source.precision();
    rowBytes = (long) columnCount * precision.bytes();
    values = arena.allocate(Math.multiplyExact(rowBytes, rowNumbers.length), Double.BYTES);
  }

  /// Takes `size` rows, or all if there are fewer. Every worker must be able to use `arena`.
  public static Sample draw(
      Workers workers, Site site, int size, SplittableRandom random, Arena arena)
      throws IOException {
    Sample sample = new Sample(site.shape(), stratified(site.rowCount(), size, random), arena);
    site.pick(workers, sample.rowNumbers, sample.values);
    return sample;
  }

  /// One ascending index below `count` from each of `size` equal strata; all, if there are fewer.
  static long[] stratified(long count, int size, SplittableRandom random) {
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
    long offset = row * rowBytes + (long) firstColumn * precision.bytes();
    return new RowCopier(precision, count).load(values, offset, new double[count]);
  }

  /// The columns that are finite in some row.
  public BitSet columnsWithValues() {
    BitSet found = new BitSet();
    for (int row = 0; row < size(); row++) {
      double[] line = values(row, 0, columnCount);
      for (int column = 0; column < columnCount; column++) {
        found.set(column, found.get(column) || Double.isFinite(line[column]));
      }
    }
    return found;
  }

  public int size() {
    return rowNumbers.length;
  }

  /// Where a row of the sample stands in the input.
  public long rowNumber(int row) {
    return rowNumbers[row];
  }

  @Override
  public long rowCount() {
    return rowNumbers.length;
  }

  @Override
  public int columnCount() {
    return columnCount;
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public Reader newReader() {
    return (firstRow, count, target) ->
        MemorySegment.copy(values, firstRow * rowBytes, target, 0, count * rowBytes);
  }
}
