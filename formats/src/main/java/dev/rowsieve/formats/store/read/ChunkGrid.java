package dev.rowsieve.formats.store.read;

import dev.rowsieve.formats.codec.ChunkBuffer;
import dev.rowsieve.formats.store.ChunkLayout;
import dev.rowsieve.formats.store.ChunkStore;
import dev.rowsieve.formats.store.ChunkedArray;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// How the chunks of an array make up its rows. A band is the chunks that hold the same rows. The
/// array has rows, each of 1 byte to 1 GiB.
final class ChunkGrid {
  final ChunkedArray array;
  final long bandCount;
  final int chunksPerBand;
  final int bandRows;
  final int rowBytes;
  private final ChunkLayout layout;
  private final int[] shape;
  private final int[] rowStrides;

  ChunkGrid(ChunkedArray array) {
    this.array = array;
    layout = array.layout();
    bandRows = (int) Math.min(layout.shape()[0], array.length());
    bandCount = Math.ceilDiv(array.length(), bandRows);
    shape = array.shape().stream().mapToInt(Long::intValue).toArray();
    shape[0] = bandRows;
    rowStrides = StridedBytes.dense(shape, array.type().bytes());
    rowBytes = rowStrides[0];
    int chunks = 1;
    for (int axis = 1; axis < shape.length; axis++) {
      chunks *= Math.ceilDiv(shape[axis], layout.shape()[axis]);
    }
    chunksPerBand = chunks;
  }

  int rowsIn(long band) {
    return (int) Math.min(bandRows, array.length() - band * bandRows);
  }

  /// Finds chunk number `chunk` of a band.
  ChunkStore.@Nullable StoredChunk find(ChunkStore store, long band, int chunk) {
    long[] place = place(chunk);
    place[0] = band;
    return store.find(Arrays.copyOf(place, layout.storedAxes()));
  }

  /// The elements of a chunk, which are all the fill value if it is null.
  StridedBytes decode(ChunkStore.@Nullable StoredChunk chunk, ChunkBuffer buffer) {
    if (chunk == null) {
      return filled();
    }
    array.decode(chunk, buffer);
    return new StridedBytes(buffer.bytes(), layout.offset(), layout.strides());
  }

  StridedBytes filled() {
    return new StridedBytes(array.fill(), layout.offset(), layout.fillStrides());
  }

  /// The shape of what a chunk holds of `rowCount` rows.
  int[] extent(int chunk, int rowCount) {
    long[] place = place(chunk);
    int[] extent = new int[shape.length];
    extent[0] = rowCount;
    for (int axis = 1; axis < shape.length; axis++) {
      int size = layout.shape()[axis];
      extent[axis] = (int) Math.min(size, shape[axis] - place[axis] * size);
    }
    return extent;
  }

  /// Copies a chunk's part of `rowCount` rows to its place in those that start at `rows[at]`.
  void scatter(StridedBytes part, int chunk, int rowCount, byte[] rows, int at) {
    long[] place = place(chunk);
    int offset = at;
    for (int axis = 1; axis < shape.length; axis++) {
      offset += (int) place[axis] * layout.shape()[axis] * rowStrides[axis];
    }
    part.copyTo(
        new StridedBytes(rows, offset, rowStrides), extent(chunk, rowCount), array.type().bytes());
  }

  private long[] place(int chunk) {
    long[] place = new long[shape.length];
    for (int axis = shape.length - 1, rest = chunk; axis > 0; axis--) {
      int count = Math.ceilDiv(shape[axis], layout.shape()[axis]);
      place[axis] = rest % count;
      rest /= count;
    }
    return place;
  }
}
