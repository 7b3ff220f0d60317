package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.bytes.ByteAccess;
import org.apache.arrow.flatbuf.Buffer;

/// The buffers of one record batch, as plain bytes.
interface BatchBody {
  /// Where a buffer lies in [#access].
  record BufferRange(long position, long length) {}

  ByteAccess access();

  /// One more than the last position that [#access] reaches so far.
  long end();

  /// `buffer` lies inside the body.
  BufferRange span(Buffer buffer);

  /// Buffers that are not compressed, from `start` on.
  record Plain(ByteAccess access, long start, long end) implements BatchBody {
    static Plain of(ByteAccess access, MessageBlock place) {
      return new Plain(access, place.bodyStart(), place.bodyStart() + place.bodyLength());
    }

    @Override
    public BufferRange span(Buffer buffer) {
      return new BufferRange(start + buffer.offset(), buffer.length());
    }
  }
}
