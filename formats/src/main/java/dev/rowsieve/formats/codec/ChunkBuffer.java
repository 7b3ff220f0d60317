package dev.rowsieve.formats.codec;

import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/// One chunk of an array on its way through [ChunkCodec]s. Each step reads [#bytes], writes to
/// [#room] and calls [#advance]. Memory is taken as the content calls for it, and is then reused.
public final class ChunkBuffer implements AutoCloseable {
  private final int limit;
  private byte[] bytes = new byte[Lz4Block.SLACK];
  private byte[] spare = new byte[Lz4Block.SLACK];
  private byte[] scratch = new byte[0];
  private int length;
  private @Nullable Inflater inflater;
  private @Nullable ZstdDecompressCtx zstd;

  /// For chunks that are at most `plainBytes` long once decoded, which is at most 1 GiB.
  public ChunkBuffer(int plainBytes) {
    limit = limit(plainBytes);
  }

  /// The memory that a buffer for such chunks may take.
  public static long memory(int plainBytes) {
    return 2L * limit(plainBytes);
  }

  /// A codec adds a little to bytes that it cannot shrink.
  private static int limit(int plainBytes) {
    return plainBytes + plainBytes / 8 + 4096;
  }

  /// The content starts at 0, and is [#length] long.
  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /// The content, little-endian.
  public ByteBuffer view() {
    return ByteBuffer.wrap(bytes, 0, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /// An array for the `size` bytes of the next step.
  public byte[] room(long size) throws IOException {
    if (size < 0 || size > limit) {
      throw tooLong();
    }
    if (spare.length < size + Lz4Block.SLACK) {
      spare = new byte[(int) Math.min(limit, size + size / 8) + Lz4Block.SLACK];
    }
    return spare;
  }

  /// Makes the first `size` bytes of the [#room] the content.
  public void advance(int size) {
    byte[] former = bytes;
    bytes = spare;
    spare = former;
    length = size;
  }

  void cut(int size) {
    length = size;
  }

  int limit() {
    return limit;
  }

  /// The room for an output of unknown size, with its first `filled` bytes kept and more to spare.
  byte[] roomAfter(int filled) throws IOException {
    if (filled >= limit) {
      throw tooLong();
    }
    if (filled >= capacity(spare)) {
      long wanted = 4L * Math.max(filled + 1, length);
      spare = Arrays.copyOf(spare, (int) Math.min(limit, wanted) + Lz4Block.SLACK);
    }
    return spare;
  }

  /// What may be filled of a room.
  static int capacity(byte[] room) {
    return room.length - Lz4Block.SLACK;
  }

  byte[] scratch(int size) {
    if (scratch.length < size + Lz4Block.SLACK) {
      scratch = new byte[size + Lz4Block.SLACK];
    }
    return scratch;
  }

  Inflater inflater() {
    inflater = inflater == null ? new Inflater() : inflater;
    inflater.reset();
    return inflater;
  }

  ZstdDecompressCtx zstd() {
    zstd = zstd == null ? Zstd.newContext() : zstd;
    return zstd;
  }

  private static IOException tooLong() {
    return new IOException("it is longer than its shape allows");
  }

  @Override
  public void close() {
    if (inflater != null) {
      inflater.end();
    }
    if (zstd != null) {
      zstd.close();
    }
  }
}
