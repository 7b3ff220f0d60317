package dev.rowsieve.formats.codec;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import dev.rowsieve.formats.bytes.StreamSource;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/// The codecs in which a whole file or pipe may be compressed, whatever its format.
public final class Compression {
  /// The most that deflate can shrink anything.
  public static final long DEFLATE_RATIO = 1032;

  public static final List<String> EXTENSIONS = List.of("gz", "zst", "zstd", "lz4");

  private static final int GZIP_MAGIC = 0x088b1f;
  private static final int BUFFER_BYTES = 64 << 10;

  private Compression() {}

  /// Returns the content of gzip, zstd or LZ4 data, and any other source as it is.
  public static ByteSource unwrap(ByteSource source) {
    int magic = magic(source);
    if (isGzip(magic)) {
      long mostBytes = (long) ((double) source.mostBytes() * DEFLATE_RATIO);
      return StreamSource.decoded(source, mostBytes, GzipMembers::new);
    }
    return magic == ZstdFrames.MAGIC || magic == Lz4Frames.MAGIC || Frames.isSkippable(magic)
        ? StreamSource.decoded(source, Long.MAX_VALUE, Compression::decodeFrames)
        : source;
  }

  /// Returns a stream that compresses into `out` with the codec of `stored`, at its usual level and
  /// with a checksum. If [#unwrap] finds no codec, that is `out` itself. Closing it closes `out`.
  ///
  /// @param stored can be read more than once
  public static OutputStream compress(OutputStream out, ByteSource stored) throws IOException {
    int magic;
    try (ByteStream in = stored.stream()) {
      magic = Frames.isSkippable(magic(stored)) ? Frames.nextMagic(in) : magic(stored);
    }
    OutputStream encoder;
    if (isGzip(magic)) {
      encoder = new GZIPOutputStream(out, BUFFER_BYTES);
    } else if (magic == ZstdFrames.MAGIC) {
      encoder = Zstd.encode(out);
    } else if (magic == Lz4Frames.MAGIC) {
      encoder = Lz4Frames.encode(out);
    } else {
      return out;
    }
    // Each write to a native encoder has a fixed cost, and a copy may write a few bytes at a time.
    return new BufferedOutputStream(encoder, BUFFER_BYTES);
  }

  private static int magic(ByteSource source) {
    return littleEndian(Arrays.copyOf(source.head(Integer.BYTES), Integer.BYTES)).getInt();
  }

  private static boolean isGzip(int magic) {
    return (magic & 0xffffff) == GZIP_MAGIC;
  }

  /// Skippable frames are the same in zstd and LZ4, so the first other frame tells the codec.
  private static InputStream decodeFrames(InputStream encoded) throws IOException {
    int magic = Frames.nextMagic(encoded);
    PushbackInputStream frames = new PushbackInputStream(encoded, Integer.BYTES);
    frames.unread(littleEndian(new byte[Integer.BYTES]).putInt(magic).array());
    return magic == Lz4Frames.MAGIC
        ? new Lz4Frames().over(frames)
        : Zstd.decode(new ZstdFrames(frames));
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
