package dev.rowsieve.formats.stash;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// Appends small values to a [Stash] through a buffer, in native byte order.
public final class StashWriter {
  static final int BUFFER_BYTES = 64 << 10;

  private final Stash stash;
  private final ByteBuffer buffer =
      ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.nativeOrder());

  public StashWriter(Stash stash) {
    this.stash = stash;
  }

  /// The buffer, with room for `bytes` more, which are at most 64 KiB.
  public ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      flush();
    }
    return buffer;
  }

  public void put(byte[] bytes) {
    if (bytes.length <= BUFFER_BYTES) {
      room(bytes.length).put(bytes);
    } else {
      flush();
      stash.append(MemorySegment.ofArray(bytes));
    }
  }

  public void flush() {
    if (buffer.position() > 0) {
      stash.append(MemorySegment.ofBuffer(buffer.flip()));
      buffer.clear();
    }
  }
}
