package dev.rowsieve.formats.stash;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// Reads back what a [StashWriter] wrote, from the start.
public final class StashReader {
  private final Stash stash;
  private final ByteBuffer buffer =
      ByteBuffer.allocate(StashWriter.BUFFER_BYTES).order(ByteOrder.nativeOrder()).limit(0);
  private long position;

  public StashReader(Stash stash) {
    this.stash = stash;
  }

  /// The buffer, which holds the next `bytes`. They are at most 64 KiB.
  public ByteBuffer next(int bytes) {
    if (buffer.remaining() < bytes) {
      int count = (int) Math.min(buffer.compact().remaining(), stash.size() - position);
      stash.access().read(position, MemorySegment.ofBuffer(buffer).asSlice(0, count));
      position += count;
      buffer.position(buffer.position() + count).flip();
    }
    return buffer;
  }

  public byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; done += StashWriter.BUFFER_BYTES) {
      int count = Math.min(StashWriter.BUFFER_BYTES, length - done);
      next(count).get(bytes, done, count);
    }
    return bytes;
  }
}
