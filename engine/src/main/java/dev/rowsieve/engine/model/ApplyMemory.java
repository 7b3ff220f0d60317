package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.cells.CellModel;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.model.RowApplier.Request;
import dev.rowsieve.engine.model.RowApplier.RowValues;

/// What it takes to hold a model and run rows through it. Most terms count lines, each of which has
/// one double for every column.
///
/// @param gateWidth the directions that a row is measured along
/// @param sketchBytes the tables of the norm's sketch
public record ApplyMemory(
    int columnCount, int rank, int gateWidth, Precision precision, long sketchBytes) {
  /// Centres, scales, spreads and the like, which a model holds beside its directions.
  private static final int MODEL_LINES = 16;

  /// Single rows, and copies of them that await collection.
  private static final int SPARE_LINES = 20;

  /// Verdicts and coordinates on their way to a file.
  private static final long THREAD_BYTES = 8 * MemoryNeed.MEBIBYTE;

  /// The buffers of the files that are written, and garbage that awaits collection.
  private static final long WRITER_BYTES = 14 * MemoryNeed.MEBIBYTE;

  /// The heap is this much larger than what is alive in it.
  private static final double HEAP_SLACK = 1.3;

  public static ApplyMemory of(Model model) {
    MeasuringSetup setup = ((FittedModel) model).scoring().setup();
    GoodRowModel goodRows = setup.goodRows();
    CellModel cells = ((FittedModel) model).scoring().gaps().cells();
    return new ApplyMemory(
        model.columnCount(),
        model.rank(),
        setup.subspaceOrNone().directions().length
            + (goodRows == null ? 0 : goodRows.subspace().directions().length)
            + (cells == null ? 0 : cells.loadings().length / 2 + MODEL_LINES),
        model.precision(),
        setup.sketch().bytes(model.columnCount(), model.precision()));
  }

  /// No less than a model takes that is stored in so many bytes.
  public static ApplyMemory ofStored(int columnCount, int rank, long bytes) {
    int lines = (int) (bytes / Double.BYTES / columnCount);
    return new ApplyMemory(columnCount, rank, Math.max(0, lines - rank), Precision.FLOAT64, 0);
  }

  /// The model alone, with room for `lines` more.
  public MemoryNeed holding(String work, int lines) {
    return MemoryNeed.of(
        work + " a model of " + columnCount + " columns",
        HEAP_SLACK * lines((double) rank + gateWidth + MODEL_LINES + lines));
  }

  /// For the rows of `source`, on each thread that reads it.
  public static MemoryNeed over(Model model, RowSource source, Request request) {
    ApplyMemory memory = of(model);
    MemoryNeed need =
        ApplyTasks.entries((FittedModel) model, source, request) == null
            ? memory.forRows(source.precision(), request)
            : memory.forEntries(request);
    return need.plus(0, (double) source.readerBytes());
  }

  /// For whole rows that come in the precision `read`.
  public MemoryNeed forRows(Precision read, Request request) {
    double ofRead = (double) read.bytes() / Double.BYTES;
    double ofModel = (double) precision.bytes() / Double.BYTES;
    int blockRows = BlockJudge.blockRows((long) columnCount * precision.bytes());
    // A block as it is read; as the judge takes it and standardizes it; the gate's directions,
    // packed and plain; and the gate's tables for entries, if it looks at those.
    double count =
        Panel.ROW_MULTIPLE * ofRead
            + (3.0 * blockRows + 2.0 * gateWidth) * ofModel
            + gateWidth
            + SPARE_LINES;
    count += read == precision ? 0 : 2 * Panel.ROW_MULTIPLE * ofModel;
    count +=
        request.coordinates() || request.rows() == RowValues.RECONSTRUCTED
            ? Panel.ROW_MULTIPLE + rank + 5
            : 0;
    // Cells may need a second judge.
    count += request.cells() == RowApplier.Cells.NONE ? 0 : count;
    double results =
        !request.needsWholeRows()
            ? 0
            : 2 * Fold.PARTIALS_PER_THREAD * Math.max(MemoryNeed.MEBIBYTE, lines(1));
    return applying(lines(count) + results + (double) sketchBytes);
  }

  private MemoryNeed forEntries(Request request) {
    return applying(
        HEAP_SLACK * lines(2.0 * gateWidth + SPARE_LINES + (request.coordinates() ? rank : 0)));
  }

  private MemoryNeed applying(double threadBytes) {
    return holding("applying", 0).plus(WRITER_BYTES, THREAD_BYTES + threadBytes);
  }

  private double lines(double count) {
    return count * Double.BYTES * columnCount;
  }
}
