package dev.rowsieve.formats.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/// An origin that can only be read from front to back.
public final class Streamed implements Origin {
  /// Opens the bytes anew.
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  /// Decodes one stream into another, which closes it.
  @FunctionalInterface
  public interface Decoder {
    InputStream decode(InputStream encoded) throws IOException;
  }

  /// The most that deflate can shrink anything.
  public static final long DEFLATE_RATIO = 1032;

  private static final int BUFFER_BYTES = 64 << 10;

  private final String name;
  private final Opener opener;
  private final boolean repeatable;

  private long mostBytes = Long.MAX_VALUE;
  private boolean live;

  // Of bytes that come once, the head is held for the stream.
  private @Nullable ByteStream rest;
  private byte[] held = new byte[0];

  /// @param repeatable whether `opener` can be called again
  public Streamed(String name, Opener opener, boolean repeatable) {
    this.name = name;
    this.opener = opener;
    this.repeatable = repeatable;
  }

  /// Bytes that come once.
  static Streamed piped(String name, Opener opener, boolean live) {
    Streamed pipe = new Streamed(name, opener, false);
    pipe.live = live;
    return pipe;
  }

  /// What `decoder` makes of another origin.
  public static Streamed decoded(Origin encoded, Decoder decoder) {
    Streamed plain =
        new Streamed(
            encoded.name(),
            () -> {
              ByteStream in = encoded.stream();
              try {
                return decoder.decode(in);
              } catch (IOException | RuntimeException e) {
                in.close();
                throw e;
              }
            },
            !(encoded instanceof Streamed streamed) || streamed.repeatable);
    plain.live = encoded.isLive();
    return plain;
  }

  public static Origin gunzipped(Origin encoded) {
    Streamed plain = decoded(encoded, in -> new GZIPInputStream(in, BUFFER_BYTES));
    plain.mostBytes = (long) ((double) encoded.mostBytes() * DEFLATE_RATIO);
    return plain;
  }

  @Override
  public long mostBytes() {
    return mostBytes;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public byte[] head(int length) {
    if (repeatable) {
      try (ByteStream in = open()) {
        return extended(new byte[0], in, length);
      }
    }
    rest = rest == null ? open() : rest;
    held = live ? glimpse(length, Integer.MAX_VALUE) : extended(held, rest, length);
    return held.length <= length ? held : Arrays.copyOf(held, length);
  }

  @Override
  public boolean isLive() {
    return live;
  }

  @Override
  public byte[] glimpse(int least, int most) {
    if (!live) {
      return head(most);
    }
    rest = rest == null ? open() : rest;
    for (int count = 0; held.length < least && count >= 0; ) {
      byte[] more = Arrays.copyOf(held, held.length + BUFFER_BYTES);
      count = rest.read(more, held.length, BUFFER_BYTES);
      held = Arrays.copyOf(more, held.length + Math.max(0, count));
    }
    return Arrays.copyOf(held, Math.min(held.length, most));
  }

  /// Grows as bytes come, since `length` may be a damaged header's claim.
  private static byte[] extended(byte[] start, ByteStream in, int length) {
    byte[] bytes = start;
    while (bytes.length < length) {
      int known = bytes.length;
      bytes = Arrays.copyOf(bytes, (int) Math.min(length, Math.max(BUFFER_BYTES, 2L * known)));
      int count = in.fill(bytes, known, bytes.length - known);
      if (known + count < bytes.length) {
        return Arrays.copyOf(bytes, known + count);
      }
    }
    return bytes;
  }

  @Override
  public ByteStream stream() {
    if (rest == null) {
      return open();
    }
    InputStream head = new ByteArrayInputStream(held);
    held = new byte[0];
    return new ByteStream(this, new SequenceInputStream(head, rest));
  }

  private ByteStream open() {
    try {
      return new ByteStream(this, opener.open());
    } catch (IOException e) {
      throw ByteStream.undecodable(this, e);
    }
  }
}
