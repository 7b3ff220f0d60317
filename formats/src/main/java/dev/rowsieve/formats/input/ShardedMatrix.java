package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.NumberType;
import java.io.IOException;
import java.io.Reader;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// The rows of several files, one after another.
///
/// Each reader has one file open at a time, and only a few files' metadata is held. So descriptors
/// and mappings are bounded by the threads, and a shard costs a few hundred bytes of memory.
final class ShardedMatrix implements RowSource {
  private static final int HELD_SHARDS = 8;

  /// The first row of each file, then the row count. No file is empty.
  private final long[] starts;

  private final Description description;
  private final long readerBytes;
  private final IntFunction<FileMatrix> opener;
  private final LinkedHashMap<Integer, FileMatrix> held = new LinkedHashMap<>();
  private final NumberType delivered;

  /// `opener` gives the matrix in a file, by its number.
  ShardedMatrix(
      long[] starts, Description description, long readerBytes, IntFunction<FileMatrix> opener) {
    this.starts = starts;
    this.description = description;
    this.readerBytes = readerBytes;
    this.opener = opener;

    delivered = NumberType.of(description.type().precision());
  }

  private ShardedMatrix(ShardedMatrix original, NumberType delivered) {

    starts = original.starts;
    description = original.description;
    readerBytes = original.readerBytes;
    opener = original.opener;
    this.delivered = delivered;
  }

  /// For 64-bit integers: the same rows, whose values are not converted.
  RowSource asStored() {
    return new ShardedMatrix(this, description.type());
  }

  @Override
  public long rowCount() {
    return description.rowCount();
  }

  @Override
  public int columnCount() {
    return description.columnCount();
  }

  @Override
  public Precision precision() {
    return delivered.precision();
  }

  @Override
  public long readerBytes() {
    return readerBytes;
  }

  @Override
  public Reader newReader() {
    return new ShardReader();
  }

  private synchronized FileMatrix shard(int index) {
    FileMatrix matrix = held.get(index);
    if (matrix == null) {
      matrix = opener.apply(index);
    }
    held.putLast(index, matrix);
    if (held.size() > HELD_SHARDS) {
      held.pollFirstEntry();
    }
    return matrix;
  }

  private final class ShardReader implements Reader {
    private @Nullable Reader reader;
    private int index;

    @Override
    public void read(long firstRow, int count, MemorySegment target) throws IOException {
      Objects.checkFromIndexSize(firstRow, count, rowCount());
      long rowBytes = (long) columnCount() * delivered.bytes();
      for (int done = 0; done < count; ) {
        long row = firstRow + done;
        Reader inShard = enter(row);
        int rows = (int) Math.min(count - done, starts[index + 1] - row);
        inShard.read(
            row - starts[index], rows, done == 0 ? target : target.asSlice(done * rowBytes));
        done += rows;
      }
    }

    private Reader enter(long row) throws IOException {
      if (reader == null || row < starts[index] || row >= starts[index + 1]) {
        close();
        int found = Arrays.binarySearch(starts, row);
        index = found >= 0 ? found : -found - 2;
        reader = shard(index).newReader(delivered);
      }
      return reader;
    }

    @Override
    public void close() throws IOException {
      try (Reader _ = reader) {
        reader = null;
      }
    }
  }
}
