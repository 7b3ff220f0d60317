package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.ByteAccess;
import org.apache.arrow.flatbuf.Buffer;

/// The buffers of one record batch, as plain bytes.
interface Body {
  /// Where a buffer lies in [#access].
  record Span(long position, long length) {}

  ByteAccess access();

  /// One more than the last position that [#access] reaches so far.
  long end();

  /// `buffer` lies inside the body.
  Span span(Buffer buffer);

  /// Buffers that are not compressed, from `start` on.
  record Plain(ByteAccess access, long start, long end) implements Body {
    static Plain of(ByteAccess access, Placed place) {
      return new Plain(access, place.bodyStart(), place.bodyStart() + place.bodyLength());
    }

    @Override
    public Span span(Buffer buffer) {
      return new Span(start + buffer.offset(), buffer.length());
    }
  }
}
