package dev.rowsieve.formats.matrix;

import java.nio.ByteOrder;

/// Numbers of one type that lie side by side in a file.
///
/// @param position of the first value
/// @param validity the position of a bitmap with one bit a value, lowest bit first, in which 0
///   marks a null; or [#NO_NULLS]
public record ValueRun(long position, NumberType type, ByteOrder order, long validity) {
  public static final long NO_NULLS = -1;

  public ValueRun(long position, NumberType type, ByteOrder order) {
    this(position, type, order, NO_NULLS);
  }
}
