package dev.rowsieve.formats.io;

import java.lang.foreign.MemorySegment;

/// One thread's access to the bytes of an [InputFile]. Every failure is a `RowsieveException` that
/// names the file.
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

  @Override
  void close();
}
