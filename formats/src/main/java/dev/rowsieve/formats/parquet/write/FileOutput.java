package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.parquet.encoding.ByteCursor;
import dev.rowsieve.formats.stash.Stash;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;

/// The file that is being written, and how long it is so far.
final class FileOutput {
  private final OutputStream out;
  private final byte[] buffer = new byte[ByteCursor.STEP];
  private long position;

  FileOutput(OutputStream out) {
    this.out = out;
  }

  long position() {
    return position;
  }

  void write(ByteSink bytes) throws IOException {
    bytes.writeTo(out);
    position += bytes.size;
  }

  /// Writes what the stash holds, and empties it.
  void move(Stash stash) throws IOException {
    for (long done = 0; done < stash.size(); done += buffer.length) {
      int count = (int) Math.min(buffer.length, stash.size() - done);
      stash.access().read(done, MemorySegment.ofArray(buffer).asSlice(0, count));
      out.write(buffer, 0, count);
    }
    position += stash.size();
    stash.clear();
  }
}
