package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.table.ListLengths;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;

/// The entries of one list or struct in one batch: where the items of each lie, and which are null.
///
/// @param offsets the position of that buffer, if `shape` has one; so too `sizes`, of a view
record ListEntries(
    ByteSource source,
    ArrowColumn.Level shape,
    long count,
    long itemCount,
    long validity,
    long offsets,
    long sizes,
    ByteOrder order) {
  static final int MOST_AT_ONCE = 4096;

  /// Each list lies among the items. A null has the length 0, whatever its offsets say.
  @SuppressWarnings("ArrayRecordComponent")
  record Ranges(long[] starts, long[] lengths) {}

  /// Whether all entries are there, and of one size.
  boolean isGapless() {
    return !shape.varies() && validity == ValueRun.NO_NULLS;
  }

  Ranges read(ByteAccess access, long first, int entries) {
    long[] starts = new long[entries + 1];
    long[] lengths = new long[entries];
    if (shape.isView()) {
      readIntegers(access, offsets, first, starts, entries);
      readIntegers(access, sizes, first, lengths, entries);
    } else {
      if (shape.varies()) {
        readIntegers(access, offsets, first, starts, entries + 1);
      } else {
        Arrays.setAll(starts, i -> (first + i) * shape.size());
      }
      Arrays.setAll(lengths, i -> starts[i + 1] - starts[i]);
    }
    BitSet nulls = nulls(access, validity, first, entries);
    for (int i = 0; i < entries; i++) {
      lengths[i] = nulls.get(i) ? 0 : lengths[i];
      if (lengths[i] != 0 && !IpcFraming.fits(starts[i], lengths[i], itemCount)) {
        throw IpcFraming.damaged(source, "a list lies outside its items");
      }
    }
    return new Ranges(starts, lengths);
  }

  private void readIntegers(ByteAccess access, long buffer, long first, long[] into, int length) {
    int size = shape.offsetBytes();
    ByteBuffer stored =
        ByteBuffer.wrap(access.bytes(buffer + first * size, length * size)).order(order);
    for (int i = 0; i < length; i++) {
      into[i] = size == Long.BYTES ? stored.getLong() : stored.getInt();
    }
  }

  /// Which of `entries` from `first` on are null, by the bitmap at `validity`.
  static BitSet nulls(ByteAccess access, long validity, long first, int entries) {
    if (validity == ValueRun.NO_NULLS) {
      return new BitSet();
    }
    int skipped = (int) (first % Byte.SIZE);
    byte[] bits =
        access.bytes(validity + first / Byte.SIZE, Math.ceilDiv(skipped + entries, Byte.SIZE));
    BitSet nulls = BitSet.valueOf(bits).get(skipped, skipped + entries);
    nulls.flip(0, entries);
    return nulls;
  }

  void sample(ByteAccess access, ListLengths sample) {
    for (long first = 0; first < count && sample.wantsMore(); first += ListLengths.SAMPLE) {
      int entries = (int) Math.min(ListLengths.SAMPLE, count - first);
      Arrays.stream(read(access, first, entries).lengths).forEach(sample::add);
    }
  }
}
