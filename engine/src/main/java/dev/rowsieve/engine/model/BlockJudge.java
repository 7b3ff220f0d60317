package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Examination;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.detect.Figure;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.detect.meter.RowGeometry;
import dev.rowsieve.engine.detect.meter.RowMeter;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.WatchedSource;
import dev.rowsieve.engine.spill.FigureBlock;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Judges new rows, block by block, with the first pass's own kernels.
final class BlockJudge implements RowJudge {
  private static final long WIDE_ROW_BYTES = 16 << 10;

  private final Arena arena;
  private final Precision precision;
  private final int columnCount;
  private final Gate gate;
  private final FittedModel model;
  private final WatchedSource.Watcher treatment;
  private final MatrixShape shape;
  private final Panel raw;
  private final RowMeter meter;
  private final List<Figure> figures;
  private final FigureBlock block;
  private @Nullable RowExaminer examiner;

  /// Puts `count` rows, from number `first` on, into the block.
  @FunctionalInterface
  private interface Filler {
    void fill(int first, int count);
  }

  private BlockJudge(FittedModel model, GapRule gaps, Arena arena) {
    this.model = model;
    ScoringModel scoring = model.scoring();
    this.arena = arena;
    precision = scoring.precision();
    MeasuringSetup setup = scoring.setup();
    figures = scoring.figures();
    columnCount = setup.standardizer().columnCount();
    gate = scoring.gate();
    treatment = gaps.forOneThread();
    shape = new MatrixShape(0, columnCount, precision, false);
    Kernels kernels = Kernels.best(precision);
    raw =
        Panel.gapless(
            kernels, arena, blockRows((long) columnCount * precision.bytes()), columnCount);
    meter = new RowMeter(new RowMeter.Shared(setup, kernels, arena), arena, raw.rowCount());
    block = Figures.newBlock(figures, raw.rowCount());
  }

  /// No verdict depends on it, so wide rows take as small a block as the kernels allow.
  static int blockRows(long rowBytes) {
    return (rowBytes > WIDE_ROW_BYTES ? 1 : 3) * Panel.ROW_MULTIPLE;
  }

  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by close().
  static BlockJudge of(FittedModel model, GapRule gaps) {
    WarmUp.ensure(model.precision());
    Arena arena = Arena.ofShared();
    try {
      return new BlockJudge(model, gaps, arena);
    } catch (RuntimeException | Error e) {
      arena.close();
      throw e;
    }
  }

  @Override
  public Verdicts judge(double[]... rows) {
    return judge(
        0,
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
        0,
        rows.length,
        (first, count) -> {
          for (int i = 0; i < count; i++) {
            put(MemorySegment.ofArray(rows[first + i]), Precision.FLOAT32, i);
          }
        });
  }

  @Override
  public Verdicts judge(MemorySegment rows, int rowCount) {
    return judge(rows, 0, rowCount);
  }

  /// `firstRow` is for messages.
  Verdicts judge(MemorySegment rows, long firstRow, int rowCount) {
    long rowBytes = (long) columnCount * precision.bytes();
    Objects.checkFromIndexSize(0, rowCount * rowBytes, rows.byteSize());
    return judge(
        firstRow,
        rowCount,
        (first, count) ->
            MemorySegment.copy(rows, first * rowBytes, raw.memory(), 0, count * rowBytes));
  }

  @Override
  public synchronized Examination examine(double[] row) {
    Verdicts verdict = judge(row);
    examiner = examiner == null ? new RowExaminer(model) : examiner;
    return examiner.examine(row, verdict);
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
    double[] values = new RowCopier(type, columnCount).load(row, 0, new double[columnCount]);
    new RowCopier(precision, columnCount).store(values, raw.memory(), start * precision.bytes());
  }

  /// Synchronized, since the kernels would not notice their memory being freed.
  private synchronized Verdicts judge(long firstRow, int rowCount, Filler rows) {
    FigureBlock all = FigureBlock.zeros(block.names(), rowCount);
    for (int first = 0; first < rowCount; first += raw.rowCount()) {
      int count = Math.min(raw.rowCount(), rowCount - first);
      rows.fill(first, count);
      treatment.see(shape, raw.memory(), firstRow + first, count);
      RowGeometry found = meter.measure(raw, count);
      treatment.copyNotes(0, count, found.cellExcesses);
      Figures.measure(figures, found, count, block).copyTo(all, first, count);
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
