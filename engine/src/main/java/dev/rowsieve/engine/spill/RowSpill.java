package dev.rowsieve.engine.spill;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.disk.WriteBack;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.ShapedSource;
import java.io.IOException;
import java.io.Reader;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// Rows on disk, in [SpillBlock]s of equal row count that any thread appends in any order.
///
/// A second file is the index, so that memory does not grow with the rows. For each block it holds
/// the position as int64 and the size as int32, little-endian.
public final class RowSpill implements ShapedSource, AutoCloseable {
  private static final String BLOCKS_FILE = "rows";
  private static final String INDEX_FILE = "row_index";

  /// The names of a spill's files in its [Scratch] folder.
  public static final List<String> FILES = List.of(BLOCKS_FILE, INDEX_FILE);

  /// Small enough to read a block for each row of a sample.
  private static final long BLOCK_BYTES = 240 << 10;

  /// Until then a spill stays in the page cache, since a short fit deletes it unwritten.
  private static final long WRITE_BACK_AFTER_NANOS = 15_000_000_000L;

  private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES;

  /// What a checkpoint knows of a spill.
  ///
  /// @param rowCount the rows from the first on that are all there
  /// @param bytes where the next block goes
  public record Extent(int blockRows, long rowCount, long bytes, boolean complete) {}

  private final Scratch scratch;
  private final int columnCount;
  private final Precision precision;
  private final long rowBytes;
  private final int blockRows;
  private final ScratchFile blocks;
  private final ScratchFile index;
  private final AtomicLong end;

  /// Null if the spill is never synced.
  private final @Nullable WriteBack writeBack;

  private final long startedAt = System.nanoTime();
  private final AtomicLong writtenBack = new AtomicLong();
  private long rowCount;
  private boolean complete;

  /// Goes on from `earlier`, if there is one. `expectedRows` is 0 if unknown; space for the others
  /// is reserved.
  public RowSpill(
      Scratch scratch,
      int columnCount,
      Precision precision,
      long expectedRows,
      @Nullable Extent earlier)
      throws IOException {
    this.scratch = scratch;
    this.columnCount = columnCount;
    this.precision = precision;
    rowBytes = (long) columnCount * precision.bytes();
    Extent start =
        earlier != null
            ? earlier
            : new Extent((int) Math.max(1, BLOCK_BYTES / rowBytes), 0, 0, false);
    blockRows = start.blockRows();
    rowCount = start.rowCount();
    complete = start.complete();
    end = new AtomicLong(start.bytes());
    writeBack = scratch.lasting() ? new WriteBack(scratch.directory().resolve(BLOCKS_FILE)) : null;
    blocks = openBlocks(earlier == null ? expectedRows : 0);
    try {
      index = scratch.open(INDEX_FILE, 0);
    } catch (RuntimeException e) {
      blocks.close();
      throw e;
    }
  }

  private ScratchFile openBlocks(long expectedRows) {
    long blockCount = Math.ceilDiv(expectedRows, blockRows);
    long bytes = Math.multiplyExact(expectedRows, rowBytes) + blockCount * SpillBlock.HEADER_BYTES;
    Faults.requireSpace(scratch.directory(), bytes + blockCount * ENTRY_BYTES, "the spilled rows");
    return scratch.open(BLOCKS_FILE, bytes);
  }

  /// What one thread takes to write or read rows of this size.
  public static long threadBytes(long rowBytes) {
    return 4 * Math.max(BLOCK_BYTES, rowBytes);
  }

  public Extent extent() {
    return new Extent(blockRows, rowCount, end.get(), complete);
  }

  /// Notes that all of the next `count` rows have been written.
  public void advance(int count) {
    rowCount += count;
  }

  /// Notes that there are no more rows, and gives back what compression saved.
  public void complete() {
    blocks.truncate(end.get());
    complete = true;
  }

  /// Whether the disk has had time to catch up, so that a sync is quick.
  public boolean isWrittenBack() {
    return writtenBack.get() > end.get() / 2;
  }

  public void sync() {
    blocks.sync();
    index.sync();
  }

  @Override
  public MatrixShape shape() {
    return new MatrixShape(rowCount, columnCount, precision, false);
  }

  @Override
  public Reader newReader() {
    return new BlockReader();
  }

  /// One thread's access for writing.
  public final class Writer {
    private final SpillBlock block;
    private final ByteBuffer entry = newEntry();

    public Writer(Arena arena) {
      block = newBlock(arena);
    }

    /// Where the caller puts a block's rows.
    public MemorySegment rows() {
      return block.rows();
    }

    /// Stores the block that starts at `firstRow`. Only the last may be short.
    public void write(long firstRow, int count) {
      long number = firstRow / blockRows;
      ByteBuffer bytes = block.seal(number, (int) (count * rowBytes));
      int size = bytes.remaining();
      long position = end.getAndAdd(size);
      blocks.write(position, bytes);
      index.write(number * ENTRY_BYTES, entry.clear().putLong(position).putInt(size).flip());
      if (writeBack != null && System.nanoTime() - startedAt > WRITE_BACK_AFTER_NANOS) {
        writeBack.wrote(size);
        writtenBack.addAndGet(size);
      }
    }
  }

  private final class BlockReader implements Reader {
    @SuppressWarnings("MustBeClosedChecker") // By close().
    private final Arena arena = Arena.ofConfined();

    private final SpillBlock block = newBlock(arena);
    private final ByteBuffer entry = newEntry();
    private long loaded = -1;

    @Override
    public void read(long firstRow, int count, MemorySegment target) {
      Objects.checkFromIndexSize(firstRow, count, rowCount);
      for (int done = 0; done < count; ) {
        long row = firstRow + done;
        load(row / blockRows);
        long rows = Math.min(count - done, blockRows - row % blockRows);
        MemorySegment.copy(
            block.rows(), row % blockRows * rowBytes, target, done * rowBytes, rows * rowBytes);
        done += (int) rows;
      }
    }

    private void load(long number) {
      if (number == loaded) {
        return;
      }
      loaded = -1;
      index.read(number * ENTRY_BYTES, entry.clear());
      int length = block.load(number, entry.getLong(0), entry.getInt(Long.BYTES));
      if (length != Math.min(blockRows, rowCount - number * blockRows) * rowBytes) {
        throw blocks.damaged("block " + number + " has the wrong length");
      }
      loaded = number;
    }

    @Override
    public void close() {
      arena.close();
    }
  }

  private SpillBlock newBlock(Arena arena) {
    return new SpillBlock(blocks, arena, Math.toIntExact(blockRows * rowBytes));
  }

  private static ByteBuffer newEntry() {
    return ByteBuffer.allocate(ENTRY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() throws IOException {
    try (index) {
      blocks.close();
    }
  }
}
