package dev.rowsieve.formats.output;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/// Takes the rows of a new file in order, in its number type and native byte order.
public interface RowAppender {
  /// What is left of appending some rows, which has to be done in row order.
  interface PendingWrite {
    void run() throws IOException;
  }

  /// Appends whole rows.
  void append(MemorySegment rows) throws IOException;

  /// Does the part of [#append] that any thread can do, such as formatting numbers.
  default PendingWrite prepare(MemorySegment rows, SegmentAllocator spare) {
    return () -> append(rows);
  }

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
