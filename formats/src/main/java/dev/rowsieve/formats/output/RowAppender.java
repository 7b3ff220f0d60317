package dev.rowsieve.formats.output;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Takes the rows of a new file in order, in its number type and native byte order. Closing it
/// frees its buffers, and leaves the file to its owner.
public interface RowAppender extends AutoCloseable {
  /// What is left of appending some rows, which has to be done in row order.
  interface PendingWrite {
    void run() throws IOException;
  }

  /// Appends whole rows.
  void append(MemorySegment rows) throws IOException;

  /// Appends whole rows and their id cells, column by column. A file that was started with id
  /// columns takes its rows only this way, and any other ignores `ids`.
  default void append(MemorySegment rows, List<List<@Nullable String>> ids) throws IOException {
    append(rows);
  }

  /// Does the part of [#append] that any thread can do, such as formatting numbers.
  default PendingWrite prepare(MemorySegment rows, SegmentAllocator spare) {
    return () -> append(rows);
  }

  /// Call once all the promised rows are there.
  default void finish() throws IOException {}

  @Override
  default void close() {}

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
