package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.spill.Scratch;
import dev.rowsieve.engine.spill.ScratchFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/// Bytes that were taken from a pipe ahead of their turn, in a temporary file with no name. It is
/// read as a stream once the last have been added.
final class Backlog extends InputStream {
  private static final int BUFFER_BYTES = 64 << 10;

  private final ScratchFile file = Scratch.temporary(Resources.defaults().spillDirectory());
  private int size;
  private int streamed;

  /// Takes bytes from `pipe` until it has `length` in all, or the pipe ends.
  void extend(ByteStream pipe, int length) {
    byte[] buffer = new byte[BUFFER_BYTES];
    for (int count;
        size < length && (count = pipe.fill(buffer, 0, Math.min(BUFFER_BYTES, length - size))) > 0;
        size += count) {
      file.write(size, ByteBuffer.wrap(buffer, 0, count).slice());
    }
  }

  /// Copies as many of the bytes from `position` on as it has, and returns their number.
  int copy(int position, byte[] target, int offset, int length) {
    int count = Math.clamp(size - (long) position, 0, length);
    file.read(position, ByteBuffer.wrap(target, offset, count).slice());
    return count;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    int count = copy(streamed, target, offset, length);
    streamed += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
