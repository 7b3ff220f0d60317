package dev.rowsieve.formats.matrix;

import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/// Numbers of one type that lie side by side in a file.
///
/// @param position of the first value
/// @param validity the position of a bitmap with one bit a value, lowest bit first, in which 0
///   marks a null; or [#NO_NULLS]
/// @param decimal how the values are stored, if not as `type`, which is then float64
public record ValueRun(
    long position, NumberType type, ByteOrder order, long validity, @Nullable Decimal decimal) {
  public static final long NO_NULLS = -1;

  public ValueRun(long position, NumberType type, ByteOrder order) {
    this(position, type, order, NO_NULLS, null);
  }

  /// The size of one value in the file.
  public int valueBytes() {
    return decimal == null ? type.bytes() : decimal.bytes();
  }

  /// The values from number `first` on, of a run with no nulls.
  public ValueRun from(long first) {
    return new ValueRun(position + first * valueBytes(), type, order, NO_NULLS, decimal);
  }
}
