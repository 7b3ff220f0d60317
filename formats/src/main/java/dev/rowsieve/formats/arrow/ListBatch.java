package dev.rowsieve.formats.arrow;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.BatchReader;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.table.ListLengths;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;

/// Rows that are lists of variable length. A null or an empty list is a row of missing values.
record ListBatch(Origin origin, long firstRow, Offsets offsets, ValueRun items, long itemCount)
    implements Batch {
  /// Where each list starts among the items, and whether it is null.
  record Offsets(Column column, long rowCount, long position, ByteOrder order, long validity) {
    /// The start of each of `count` lists, and the end of the last.
    long[] starts(ByteAccess access, long row, int count) {
      int size = column.offsetBytes();
      ByteBuffer stored =
          ByteBuffer.wrap(access.bytes(position + row * size, (count + 1) * size)).order(order);
      long[] starts = new long[count + 1];
      for (int i = 0; i <= count; i++) {
        starts[i] = size == Long.BYTES ? stored.getLong() : stored.getInt();
      }
      return starts;
    }

    /// The length of each list; 0 for a null, whatever its offsets say.
    long[] lengths(ByteAccess access, long row, long[] starts) {
      long[] lengths = new long[starts.length - 1];
      int skipped = (int) (row % Byte.SIZE);
      BitSet valid =
          validity == ValueRun.NO_NULLS
              ? null
              : BitSet.valueOf(
                  access.bytes(
                      validity + row / Byte.SIZE,
                      Math.ceilDiv(skipped + lengths.length, Byte.SIZE)));
      for (int i = 0; i < lengths.length; i++) {
        lengths[i] = valid == null || valid.get(skipped + i) ? starts[i + 1] - starts[i] : 0;
      }
      return lengths;
    }

    void sample(ByteAccess access, ListLengths sample) {
      for (long row = 0; row < rowCount && sample.wantsMore(); row += ListLengths.SAMPLE) {
        long[] starts = starts(access, row, (int) Math.min(ListLengths.SAMPLE, rowCount - row));
        Arrays.stream(lengths(access, row, starts)).forEach(sample::add);
      }
    }
  }

  @Override
  public long rowCount() {
    return offsets.rowCount;
  }

  @Override
  public void read(BatchReader reader, long row, int count, MemorySegment target) {
    int width = reader.columnCount();
    Precision precision = reader.values().precision();
    long rowBytes = (long) width * precision.bytes();
    long[] starts = offsets.starts(reader.access(), row, count);
    long[] lengths = offsets.lengths(reader.access(), row, starts);
    for (int first = 0; first < count; ) {
      int end = first;
      while (end < count && lengths[end] == width) {
        end++;
      }
      if (end > first) {
        if (!Framing.fits(starts[first], (long) (end - first) * width, itemCount)) {
          throw Framing.damaged(origin, "a list lies outside its items");
        }
        reader
            .values()
            .read(items, starts[first], target.asSlice(first * rowBytes, (end - first) * rowBytes));
      }
      if (end < count && lengths[end] != 0) {
        throw ListLengths.ragged(
            origin, offsets.column.field().name(), firstRow + row + end, lengths[end], width);
      }
      for (int column = 0; end < count && column < width; column++) {
        precision.setMissing(target, (long) end * width + column);
      }
      first = end + 1;
    }
  }
}
