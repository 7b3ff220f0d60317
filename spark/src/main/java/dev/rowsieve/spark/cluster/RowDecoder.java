package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.Precision;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.unsafe.Platform;

/// Reads a matrix row from the first field of one of Spark's internal rows, with no object made for
/// any value.
///
/// The field is an array in this `precision`, or one of `vectors`, which Spark stores as:
///
/// ```
/// 0 kind: 0 sparse, 1 dense     1 size, if sparse     2 indices, if sparse     3 values
/// ```
public record RowDecoder(boolean vectors, Precision precision) implements Serializable {
  private static final int KIND = 0;
  private static final int SIZE = 1;
  private static final int INDICES = 2;
  private static final int VALUES = 3;
  private static final int FIELDS = 4;
  private static final byte SPARSE = 0;

  /// Returns the number of values, or 0 for a null.
  int length(InternalRow row) {
    if (row.isNullAt(0)) {
      return 0;
    }
    if (!vectors) {
      return row.getArray(0).numElements();
    }
    InternalRow vector = row.getStruct(0, FIELDS);
    return vector.getByte(KIND) == SPARSE
        ? vector.getInt(SIZE)
        : vector.getArray(VALUES).numElements();
  }

  /// Copies a row of `width` values to the native `target`, from value number `start` on.
  void copy(InternalRow row, int width, MemorySegment target, long start) {
    if (!vectors) {
      copy(row.getArray(0), width, target, start);
      return;
    }
    InternalRow vector = row.getStruct(0, FIELDS);
    ArrayData values = vector.getArray(VALUES);
    if (vector.getByte(KIND) != SPARSE) {
      copy(values, width, target, start);
      return;
    }
    ArrayData indices = vector.getArray(INDICES);
    MemorySegment dense = slice(target, start, width).fill((byte) 0);
    for (int i = 0; i < values.numElements(); i++) {
      precision.set(dense, indices.getInt(i), values.getDouble(i));
    }
  }

  private void copy(ArrayData values, int width, MemorySegment target, long start) {
    MemorySegment row = slice(target, start, width);
    if (values instanceof UnsafeArrayData packed && !hasNull(packed, width)) {
      long first = packed.getBaseOffset() + UnsafeArrayData.calculateHeaderPortionInBytes(width);
      Platform.copyMemory(packed.getBaseObject(), first, null, row.address(), row.byteSize());
      return;
    }
    for (int i = 0; i < width; i++) {
      if (values.isNullAt(i)) {
        precision.setMissing(row, i);
      } else {
        precision.set(
            row, i, precision == Precision.FLOAT32 ? values.getFloat(i) : values.getDouble(i));
      }
    }
  }

  private MemorySegment slice(MemorySegment target, long start, int width) {
    return target.asSlice(start * precision.bytes(), (long) width * precision.bytes());
  }

  /// The header is the length, and then words with a bit for each null.
  private static boolean hasNull(UnsafeArrayData values, int width) {
    long bits = 0;
    int end = UnsafeArrayData.calculateHeaderPortionInBytes(width);
    for (int offset = Long.BYTES; offset < end; offset += Long.BYTES) {
      bits |= Platform.getLong(values.getBaseObject(), values.getBaseOffset() + offset);
    }
    return bits != 0;
  }
}
