package dev.rowsieve.formats.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;

/// Takes the rows of a new file in order, in its number type and native byte order.
public interface RowAppender {
  /// Whole rows.
  void append(MemorySegment rows) throws IOException;

  /// Call once all the promised rows are there.
  default void finish() throws IOException {}

  /// Writes `header`, which may be empty, and then row after row.
  static RowAppender after(byte[] header, OutputFile file) throws IOException {
    file.write(0, header);
    return new RowAppender() {
      private long position = header.length;

      @Override
      public void append(MemorySegment rows) throws IOException {
        file.write(position, rows);
        position += rows.byteSize();
      }
    };
  }
}
