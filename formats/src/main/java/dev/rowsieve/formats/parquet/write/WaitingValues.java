package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.stash.Stash;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/// The values of a row group, which come row by row and leave leaf by leaf. They wait in tiles of
/// rows, as Parquet stores them, and within a tile each leaf's values lie side by side.
final class WaitingValues {
  private static final int TILE_BYTES = 512 << 10;

  /// Each leaf takes one read from each tile, so a tile of a wide table needs this many rows.
  private static final int LEAST_TABLE_ROWS = 64;

  private static final boolean IS_LITTLE_ENDIAN =
      ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN);

  private final NumberType type;
  private final int columnCount;
  private final boolean isList;
  private final int width;
  private final int tileRows;
  private final byte[] tile;
  private final MemorySegment tileView;
  private final Stash tiles;
  private int rowCount;

  /// @param isList whether one leaf has all values of a row. Otherwise each column is a leaf
  WaitingValues(Description matrix, boolean isList, Stash tiles) {
    this.isList = isList;
    this.tiles = tiles;
    type = matrix.type();
    columnCount = matrix.columnCount();
    width = MatrixSchema.storedBytes(type);
    int leastRows =
        isList ? 1 : Math.clamp(ParquetAppender.GROUP_BYTES / rowBytes(), 1, LEAST_TABLE_ROWS);
    tileRows = Math.max(leastRows, TILE_BYTES / rowBytes());
    tile = new byte[tileRows * rowBytes()];
    tileView = MemorySegment.ofArray(tile);
  }

  int rowBytes() {
    return columnCount * width;
  }

  int rowCount() {
    return rowCount;
  }

  int leafCount() {
    return isList ? 1 : columnCount;
  }

  /// Adds row `row` of `rows`.
  void add(MemorySegment rows, int row) {
    int place = rowCount++ % tileRows;
    long first = (long) row * columnCount;
    if (isList && width == type.bytes() && IS_LITTLE_ENDIAN) {
      MemorySegment.copy(rows, first * width, tileView, (long) place * rowBytes(), rowBytes());
    } else {
      int at = isList ? place * rowBytes() : place * width;
      int step = isList ? width : tileRows * width;
      for (int column = 0; column < columnCount; column++, at += step) {
        store(at, bits(rows, first + column));
      }
    }
    if (place == tileRows - 1) {
      tiles.append(tileView);
    }
  }

  private long bits(MemorySegment rows, long index) {
    return switch (type) {
      case INT8, UINT8, BOOL, INT16, UINT16 -> (long) type.get(rows, index);
      case FLOAT16, BFLOAT16 -> rows.getAtIndex(ValueLayout.JAVA_SHORT_UNALIGNED, index);
      case FLOAT32, INT32, UINT32 -> rows.getAtIndex(ValueLayout.JAVA_INT_UNALIGNED, index);
      case FLOAT64, INT64, UINT64 -> rows.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, index);
    };
  }

  private void store(int at, long bits) {
    if (width == Long.BYTES) {
      ByteSink.LONG.set(tile, at, bits);
    } else if (width == Integer.BYTES) {
      ByteSink.INT.set(tile, at, (int) bits);
    } else {
      tile[at] = (byte) bits;
      tile[at + 1] = (byte) (bits >> Byte.SIZE);
    }
  }

  /// Follows the group's last row.
  void seal() {
    if (rowCount % tileRows != 0) {
      tiles.append(tileView);
    }
  }

  /// A missing value is written as a null.
  void writeLeaf(int leaf, ColumnWriter out) throws IOException {
    int perRow = isList ? columnCount : 1;
    for (int first = 0; first < rowCount; first += tileRows) {
      int count = Math.min(tileRows, rowCount - first) * perRow;
      long start = (long) first * rowBytes() + (long) leaf * tileRows * width;
      tiles.access().read(start, tileView.asSlice(0, (long) count * width));
      if (isList) {
        for (int at = 0; at < count; at += perRow) {
          writeRun(out, 0, at, at + 1);
          writeRun(out, 1, at + 1, at + perRow);
        }
      } else {
        writeRun(out, 0, 0, count);
      }
    }
  }

  private void writeRun(ColumnWriter out, int repetition, int from, int to) throws IOException {
    for (int start = from, end; start < to; start = end + 1) {
      end = nextMissing(start, to);
      out.values(repetition, tile, start * width, width, end - start);
      if (end < to) {
        // A null element lies in a list that is there and is not empty.
        out.nulls(repetition, isList ? 2 : 0, 1);
      }
    }
  }

  /// Returns `to` if there is none.
  private int nextMissing(int from, int to) {
    if (type != NumberType.FLOAT32 && type != NumberType.FLOAT64) {
      return to;
    }
    int at = from;
    while (at < to && !(isNaN(at) && isMissing(at))) {
      at++;
    }
    return at;
  }

  private boolean isNaN(int at) {
    return width == Float.BYTES
        ? Float.isNaN(Float.intBitsToFloat((int) ByteSink.INT.get(tile, at * width)))
        : Double.isNaN(Double.longBitsToDouble((long) ByteSink.LONG.get(tile, at * width)));
  }

  /// The mark of a missing value is known in native byte order only.
  private boolean isMissing(int at) {
    MemorySegment value =
        width == Float.BYTES
            ? MemorySegment.ofArray(new int[] {(int) ByteSink.INT.get(tile, at * width)})
            : MemorySegment.ofArray(new long[] {(long) ByteSink.LONG.get(tile, at * width)});
    return type.precision().isMissing(value, 0);
  }

  void clear() {
    rowCount = 0;
    tiles.clear();
  }
}
