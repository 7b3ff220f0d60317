package dev.rowsieve.formats.bytes;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A source that can only be read from front to back, such as a pipe or decompressed bytes.
public abstract class StreamSource implements ByteSource {
  /// Wraps an encoded stream in one that decodes it. Closing the result closes both.
  @FunctionalInterface
  public interface StreamDecoder {
    InputStream decode(InputStream encoded) throws IOException;
  }

  /// How the bytes arrive.
  public enum Delivery {
    REPEATABLE,
    ONCE,
    /// They arrive once, and a reader must never wait for more than it needs.
    LIVE
  }

  private static final int BUFFER_BYTES = 64 << 10;

  /// A look ahead holds this much of a pipe in memory.
  private static final int MOST_PEEKED = 1 << 20;

  private final String name;
  private final Delivery delivery;
  private final long mostBytes;

  // Bytes that arrive once cannot be read again, so their head is held for the stream.
  private @Nullable ByteStream rest;
  private byte[] held = new byte[0];
  private @Nullable Backlog backlog;

  protected StreamSource(String name, Delivery delivery, long mostBytes) {
    this.name = name;
    this.delivery = delivery;
    this.mostBytes = mostBytes;
  }

  /// Opens the bytes from the first. It is called only once unless they are repeatable.
  protected abstract InputStream open() throws IOException;

  /// The bytes that `decoder` makes of another source, of which there are at most `mostBytes`.
  public static ByteSource decoded(ByteSource encoded, long mostBytes, StreamDecoder decoder) {
    Delivery delivery =
        encoded instanceof StreamSource stream ? stream.delivery : Delivery.REPEATABLE;
    return new StreamSource(encoded.name(), delivery, mostBytes) {
      @Override
      protected InputStream open() throws IOException {
        ByteStream in = encoded.stream();
        try {
          return decoder.decode(in);
        } catch (IOException | RuntimeException e) {
          in.close();
          throw e;
        }
      }
    };
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long mostBytes() {
    return mostBytes;
  }

  @Override
  public boolean isLive() {
    return delivery == Delivery.LIVE;
  }

  @Override
  public byte[] head(int length) {
    return glimpse(length, length);
  }

  @Override
  public byte[] glimpse(int least, int most) {
    if (delivery == Delivery.REPEATABLE) {
      try (ByteStream in = stream()) {
        return extended(new byte[0], in, most);
      }
    }
    if (backlog != null) {
      return peek(0, isLive() ? least : most);
    }
    rest = rest == null ? stream() : rest;
    held = extended(held, rest, isLive() ? least : most);
    return Arrays.copyOf(held, Math.min(held.length, most));
  }

  @Override
  public byte[] peek(int position, int length) {
    if (backlog == null && position + length <= MOST_PEEKED) {
      return ByteSource.super.peek(position, length);
    }
    byte[] bytes = new byte[length];
    if (delivery == Delivery.REPEATABLE) {
      try (ByteStream in = stream()) {
        return Arrays.copyOf(bytes, in.skip(position) < position ? 0 : in.fill(bytes, 0, length));
      }
    }
    rest = rest == null ? stream() : rest;
    backlog = backlog == null ? new Backlog() : backlog;
    backlog.extend(rest, position + length - held.length);
    int inHead = Math.clamp(held.length - (long) position, 0, length);
    System.arraycopy(held, Math.min(position, held.length), bytes, 0, inHead);
    int later = backlog.copy(Math.max(0, position - held.length), bytes, inHead, length - inHead);
    return Arrays.copyOf(bytes, inHead + later);
  }

  /// Reads on until there are `length` bytes; a live source also gives what has arrived beyond
  /// them. The array grows as bytes come, since `length` may be the claim of a damaged header.
  private byte[] extended(byte[] start, ByteStream in, int length) {
    byte[] bytes = start;
    for (int count = 1; bytes.length < length && count > 0; ) {
      int known = bytes.length;
      int room = isLive() ? BUFFER_BYTES : Math.min(length - known, Math.max(BUFFER_BYTES, known));
      bytes = Arrays.copyOf(bytes, known + room);
      count = isLive() ? in.read(bytes, known, room) : in.fill(bytes, known, room);
      bytes = count == room ? bytes : Arrays.copyOf(bytes, known + Math.max(0, count));
    }
    return bytes;
  }

  @Override
  public ByteStream stream() {
    InputStream head = new ByteArrayInputStream(held);
    head = backlog == null ? head : new SequenceInputStream(head, backlog);
    held = new byte[0];
    try {
      return new ByteStream(this, rest == null ? open() : new SequenceInputStream(head, rest));
    } catch (IOException e) {
      throw ByteStream.undecodable(this, e);
    }
  }
}
