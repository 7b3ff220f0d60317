package dev.rowsieve.formats.sparse;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.rows.SparseRows;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashWriter;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/// A sparse matrix by rows, in three temporary files: where each row's entries start, as int64;
/// their columns, as int32; and their values, in the matrix's precision.
public final class SparseStore implements RowSource, SparseRows.Holder, AutoCloseable {
  private static final long MEMORY_BYTES = 1 << 20;

  /// A block ends with the row that reaches so many entries.
  private static final int BLOCK_ENTRIES = 1 << 15;

  private static final int BLOCK_ROWS = 1 << 10;

  private final Stash starts;
  private final Stash columns;
  private final Stash values;
  private final Precision precision;
  private final SparseMatrix.Extent shape;

  private SparseStore(StoreWriter written, SparseMatrix.Extent shape) {
    starts = written.stashes.get(0);
    columns = written.stashes.get(1);
    values = written.stashes.get(2);
    precision = written.context.precision();
    this.shape = shape;
  }

  /// Reads all entries. The store is the caller's to close.
  public static SparseStore of(SparseMatrix entries, ReadContext context) {
    try (SparseBuilder builder = new SparseBuilder(context)) {
      return builder.finish(entries.emitter().apply(context, builder));
    }
  }

  /// Takes the entries row by row.
  static final class StoreWriter implements AutoCloseable {
    private final ReadContext context;
    private final List<Stash> stashes = new ArrayList<>();
    private final StashWriter starts;
    private final StashWriter columns;
    private final StashWriter values;
    private final boolean single;
    private long rowCount;
    private long entryCount;

    StoreWriter(ReadContext context) {
      this.context = context;
      single = context.precision() == Precision.FLOAT32;
      starts = newFile();
      columns = newFile();
      values = newFile();
      starts.room(Long.BYTES).putLong(0);
    }

    private StashWriter newFile() {
      stashes.add(new Stash(context.resources().spillDirectory(), MEMORY_BYTES));
      return new StashWriter(stashes.getLast());
    }

    /// The rows that are complete.
    long rowCount() {
      return rowCount;
    }

    void add(int column, double value) {
      columns.room(Integer.BYTES).putInt(column);
      if (single) {
        values.room(Float.BYTES).putFloat((float) value);
      } else {
        values.room(Double.BYTES).putDouble(value);
      }
      entryCount++;
    }

    /// Completes all rows before this one.
    void skipTo(long row) {
      if (row - rowCount > MEMORY_BYTES) {
        Faults.requireSpace(
            context.resources().spillDirectory(),
            (long) ((double) (row - rowCount) * Long.BYTES),
            "the " + row + " rows of a sparse matrix");
      }
      for (; rowCount < row; rowCount++) {
        starts.room(Long.BYTES).putLong(entryCount);
        if (rowCount % MEMORY_BYTES == 0) {
          context.checkCancellation();
        }
      }
    }

    /// Completes the rows, and hands the files over to the store.
    SparseStore finish(SparseMatrix.Extent shape) {
      skipTo(shape.rowCount());
      List.of(starts, columns, values).forEach(StashWriter::flush);
      SparseStore store = new SparseStore(this, shape);
      stashes.clear();
      return store;
    }

    @Override
    public void close() {
      stashes.forEach(Stash::close);
    }
  }

  @Override
  public long rowCount() {
    return shape.rowCount();
  }

  @Override
  public int columnCount() {
    return shape.columnEnd() - shape.firstColumn();
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public SparseRows entries() {
    return new SparseRows(
        columns.size() / Integer.BYTES,
        starts.size() + columns.size() + values.size(),
        StoreReader::new);
  }

  /// Gives all entries to `sink`, row by row.
  public void emit(ReadContext context, SparseMatrix.EntrySink sink) {
    StoreReader reader = new StoreReader();
    for (long first = 0; first < rowCount(); first += BLOCK_ROWS) {
      context.checkCancellation();
      reader.emit(first, (int) Math.min(BLOCK_ROWS, rowCount() - first), sink);
    }
  }

  @Override
  public RowFeed.UncheckedReader newReader() {
    StoreReader reader = new StoreReader();
    return (firstRow, count, target) -> {
      target.asSlice(0, (long) count * columnCount() * precision.bytes()).fill((byte) 0);
      reader.emit(
          firstRow,
          count,
          (row, column, value) ->
              precision.set(target, (row - firstRow) * columnCount() + column, value));
    };
  }

  private final class StoreReader implements SparseRows.Reader {
    private final int[] rowStarts = new int[BLOCK_ROWS + 1];
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int[] blockColumns = new int[0];
    private double[] blockValues = new double[0];

    @Override
    public SparseRows.Block read(long firstRow, int maxRows) {
      int most = Math.min(maxRows, BLOCK_ROWS);
      ByteBuffer positions = load(starts, firstRow, most + 1, Long.BYTES);
      long first = positions.getLong();
      int rows = 0;
      while (rows < most && rowStarts[rows] < BLOCK_ENTRIES) {
        rowStarts[++rows] = Math.toIntExact(positions.getLong() - first);
      }
      int count = rowStarts[rows];
      if (blockColumns.length < count) {
        blockColumns = new int[count + count / 8];
        blockValues = new double[blockColumns.length];
      }
      load(columns, first, count, Integer.BYTES).asIntBuffer().get(blockColumns, 0, count);
      for (int i = 0; shape.firstColumn() > 0 && i < count; i++) {
        blockColumns[i] -= shape.firstColumn();
      }
      ByteBuffer stored = load(values, first, count, precision.bytes());
      if (precision == Precision.FLOAT64) {
        stored.asDoubleBuffer().get(blockValues, 0, count);
      } else {
        for (int i = 0; i < count; i++) {
          blockValues[i] = stored.getFloat(i * Float.BYTES);
        }
      }
      return new SparseRows.Block(rows, rowStarts, blockColumns, blockValues);
    }

    private ByteBuffer load(Stash stash, long first, int count, int size) {
      int length = Math.multiplyExact(count, size);
      if (bytes.capacity() < length) {
        bytes = ByteBuffer.allocate(length + length / 8).order(ByteOrder.nativeOrder());
      }
      stash.access().read(first * size, MemorySegment.ofBuffer(bytes.clear().limit(length)));
      return bytes;
    }

    void emit(long firstRow, int count, SparseMatrix.EntrySink sink) {
      for (int done = 0; done < count; ) {
        SparseRows.Block block = read(firstRow + done, count - done);
        for (int row = 0; row < block.rowCount(); row++, done++) {
          for (int at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
            sink.add(firstRow + done, blockColumns[at], blockValues[at]);
          }
        }
      }
    }
  }

  @Override
  public void close() {
    try (starts;
        columns) {
      values.close();
    }
  }
}
