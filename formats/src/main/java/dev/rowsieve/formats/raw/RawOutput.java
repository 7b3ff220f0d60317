package dev.rowsieve.formats.raw;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowChunks;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/// Writes a header, which may be empty, and then row after row.
public final class RawOutput {
  private static final long CHUNK_BYTES = 1 << 20;

  private RawOutput() {}

  public static void write(Path path, byte[] header, RowSource rows, Resources resources)
      throws IOException {
    long rowBytes = (long) rows.columnCount() * rows.precision().bytes();
    int chunkRows = (int) Math.max(1, CHUNK_BYTES / rowBytes);
    try (OutputFile file = new OutputFile(path)) {
      file.write(0, header);
      new RowChunks("writing rows", rows.rowCount(), chunkRows, resources)
          .forEach(
              (firstRow, count) -> {
                try (Arena arena = Arena.ofConfined();
                    RowSource.Reader reader = rows.newReader()) {
                  MemorySegment chunk = arena.allocate(count * rowBytes, Long.BYTES);
                  reader.read(firstRow, count, chunk);
                  file.write(header.length + firstRow * rowBytes, chunk);
                }
              });
    }
  }
}
