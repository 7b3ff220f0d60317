package dev.rowsieve.formats.arrow.copy;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// Reads one buffer of a batch through a window, which grows while the reads move forward and
/// shrinks when they jump. A buffer that is never read is never decompressed.
final class BufferReader {
  private static final int SMALLEST_WINDOW = 512;
  private static final int LARGEST_WINDOW = 64 << 10;

  private final StoredBatch batch;
  private int index;
  private StoredBatch.@Nullable PlainBuffer plain;
  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowStart;
  private int wantedBytes = LARGEST_WINDOW;

  BufferReader(StoredBatch batch, int index) {
    this.batch = batch;
    this.index = index;
  }

  /// Turns to another buffer, as the data of views needs.
  void moveTo(int other) {
    if (other != index) {
      index = other;
      plain = null;
      window.limit(0);
      windowStart = 0;
      wantedBytes = SMALLEST_WINDOW;
    }
  }

  /// The signed integer at `entry`, among integers of `size` bytes.
  long integer(long entry, int size) {
    int at = fetch(Math.multiplyExact(entry, size), size);
    return switch (size) {
      case Byte.BYTES -> window.get(at);
      case Short.BYTES -> window.getShort(at);
      case Integer.BYTES -> window.getInt(at);
      default -> window.getLong(at);
    };
  }

  /// Up to 8 bits from bit `first` on, the first lowest.
  int bits(long first, int count) {
    int skipped = (int) (first % Byte.SIZE);
    int bits = (int) integer(first / Byte.SIZE, 1) & 0xff;
    if (skipped + count > Byte.SIZE) {
      bits |= (int) integer(first / Byte.SIZE + 1, 1) << Byte.SIZE;
    }
    return bits >> skipped & (1 << count) - 1;
  }

  /// Appends the bytes from `from` up to `to`.
  void copy(long from, long to, BodyWriter out) {
    requireInside(from, to - from);
    if (out.onlyCounts()) {
      out.count(to - from);
      return;
    }
    for (long position = from; position < to; ) {
      int at = isHeld(position, 1) ? (int) (position - windowStart) : load(position, to - position);
      int count = (int) Math.min(to - position, window.limit() - at);
      out.put(window.array(), at, count);
      position += count;
    }
  }

  /// Returns where the window holds these bytes.
  private int fetch(long position, int length) {
    if (isHeld(position, length)) {
      return (int) (position - windowStart);
    }
    requireInside(position, length);
    return load(position, length);
  }

  private boolean isHeld(long position, int length) {
    return position >= windowStart && position - windowStart <= window.limit() - length;
  }

  private int load(long position, long needed) {
    StoredBatch.PlainBuffer buffer = requireNonNull(plain);
    boolean isNear = position >= windowStart && position - windowStart <= 2L * wantedBytes;
    wantedBytes = isNear ? Math.min(2 * wantedBytes, LARGEST_WINDOW) : SMALLEST_WINDOW;
    int length =
        (int) Math.min(Math.clamp(needed, wantedBytes, LARGEST_WINDOW), buffer.length() - position);
    if (window.capacity() < length) {
      window = ByteBuffer.allocate(length).order(batch.order());
    }
    window.limit(length);
    windowStart = position;
    buffer.access().read(buffer.position() + position, MemorySegment.ofBuffer(window));
    batch.reached(index, (double) position / buffer.length());
    return 0;
  }

  private void requireInside(long position, long length) {
    plain = plain == null ? batch.buffer(index) : plain;
    batch.require(
        position >= 0 && length >= 0 && length <= plain.length() - position,
        "a buffer is too short for its rows");
  }
}
