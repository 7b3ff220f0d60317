package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.pass.Measures;
import dev.rowsieve.engine.pass.RowMeter;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/// Judges new rows, block by block, with the first pass's own kernels.
final class BlockJudge implements RowJudge {
  private final Arena arena;
  private final Precision precision;
  private final int columnCount;
  private final Gate gate;
  private final Gaps gaps;
  private final Panel raw;
  private final RowMeter meter;

  /// Puts `count` rows, from number `first` on, into the block.
  @FunctionalInterface
  private interface Filler {
    void fill(int first, int count);
  }

  private BlockJudge(Standard standard, Gaps gaps, Arena arena) {
    this.arena = arena;
    precision = standard.precision();
    columnCount = standard.frame().centre().length;
    gate = standard.gate();
    this.gaps = gaps;
    Kernels kernels = Kernels.best(precision);
    raw = Panel.gapless(kernels, arena, 3 * Panel.ROW_MULTIPLE, columnCount);
    meter = RowMeter.alone(kernels, arena, raw.rowCount(), standard.gauge(arena));
  }

  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by close().
  static RowJudge of(Standard standard, Gaps gaps) {
    WarmUp.ensure(standard.precision());
    Arena arena = Arena.ofShared();
    try {
      return new BlockJudge(standard, gaps, arena);
    } catch (RuntimeException | Error e) {
      arena.close();
      throw e;
    }
  }

  @Override
  public Verdicts judge(double[]... rows) {
    return judge(
        rows.length,
        (first, count) -> {
          for (int i = 0; i < count; i++) {
            put(MemorySegment.ofArray(rows[first + i]), Precision.FLOAT64, i);
          }
        });
  }

  @Override
  public Verdicts judge(float[]... rows) {
    return judge(
        rows.length,
        (first, count) -> {
          for (int i = 0; i < count; i++) {
            put(MemorySegment.ofArray(rows[first + i]), Precision.FLOAT32, i);
          }
        });
  }

  @Override
  public Verdicts judge(MemorySegment rows, int rowCount) {
    long rowBytes = (long) columnCount * precision.bytes();
    Objects.checkFromIndexSize(0, rowCount * rowBytes, rows.byteSize());
    return judge(
        rowCount,
        (first, count) ->
            MemorySegment.copy(rows, first * rowBytes, raw.memory(), 0, count * rowBytes));
  }

  private void put(MemorySegment row, Precision type, int place) {
    if (row.byteSize() != (long) columnCount * type.bytes()) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          "a row has "
              + row.byteSize() / type.bytes()
              + " values, but the model has "
              + columnCount
              + " columns. Pass rows like those that it was fitted to.");
    }
    long start = (long) place * columnCount;
    if (type == precision) {
      MemorySegment.copy(row, 0, raw.memory(), start * type.bytes(), row.byteSize());
      return;
    }
    for (int column = 0; column < columnCount; column++) {
      precision.set(raw.memory(), start + column, type.get(row, column));
    }
  }

  /// Synchronized, since the kernels would not notice their memory being freed.
  private synchronized Verdicts judge(int rowCount, Filler rows) {
    Measures block = meter.measures();
    Measures all =
        new Measures(new double[rowCount], new double[block.misfits().length == 0 ? 0 : rowCount]);
    for (int first = 0; first < rowCount; first += raw.rowCount()) {
      int count = Math.min(raw.rowCount(), rowCount - first);
      rows.fill(first, count);
      gaps.treat(raw.memory(), precision, columnCount, first, count);
      meter.measure(raw, first, count);
      block.copyTo(all, first, count);
    }
    return gate.verdicts(all, 0);
  }

  @Override
  public synchronized void close() {
    if (arena.scope().isAlive()) {
      arena.close();
    }
  }
}
