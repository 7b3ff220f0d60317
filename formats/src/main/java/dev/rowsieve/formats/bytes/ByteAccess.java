package dev.rowsieve.formats.bytes;

import java.lang.foreign.MemorySegment;

/// One thread's access to bytes by position. Every failure is a `RowsieveException` that names the
/// file.
public interface ByteAccess extends AutoCloseable {
  /// Fills all of `target` with the bytes from `position` on.
  void read(long position, MemorySegment target);

  /// Whether a read is a copy from a mapping, and so is cheap even if short.
  default boolean isMapped() {
    return false;
  }

  /// A copy of `length` bytes, for headers.
  default byte[] bytes(long position, int length) {
    byte[] bytes = new byte[length];
    read(position, MemorySegment.ofArray(bytes));
    return bytes;
  }

  /// A view of an array.
  static ByteAccess of(byte[] bytes) {
    return (position, target) ->
        target.copyFrom(MemorySegment.ofArray(bytes).asSlice(position, target.byteSize()));
  }

  @Override
  default void close() {}
}
