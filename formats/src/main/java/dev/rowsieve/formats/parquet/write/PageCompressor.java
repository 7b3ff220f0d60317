package dev.rowsieve.formats.parquet.write;

import com.github.luben.zstd.ZstdCompressCtx;
import dev.rowsieve.formats.codec.Zstd;
import dev.rowsieve.formats.parquet.encoding.Codec;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;
import org.jspecify.annotations.Nullable;

/// Compresses one page after another, on one thread at a time.
final class PageCompressor implements AutoCloseable {
  /// A file does not record its level. This is pyarrow's.
  private static final int ZSTD_LEVEL = 1;

  /// Hadoop's reader cannot take a frame of more than 256 KiB.
  private static final int LZ4_FRAME = 128 << 10;

  private final ByteSink out = new ByteSink();
  private @Nullable SnappyCompressor snappy;
  private @Nullable ZstdCompressCtx zstd;

  /// The result is valid until the next call, and may be `in` itself.
  ByteSink compress(Codec codec, ByteSink in) {
    out.size = 0;
    // No codec outgrows this, and growing by steps would leave garbage.
    int most = codec == Codec.UNCOMPRESSED ? 0 : Math.addExact(in.size, in.size / 64 + 128);
    byte[] bytes = out.room(most);
    switch (codec) {
      case UNCOMPRESSED -> {
        return in;
      }
      case SNAPPY -> {
        snappy = snappy == null ? new SnappyCompressor() : snappy;
        snappy.compress(in, out);
      }
      case ZSTD -> {
        zstd = zstd == null ? Zstd.newCompressor().setLevel(ZSTD_LEVEL) : zstd;
        out.size = zstd.compressByteArray(bytes, 0, most, in.bytes, 0, in.size);
      }
      case GZIP -> gzip(in);
      case LZ4_RAW -> lz4Block(in, 0, in.size);
      case LZ4 -> lz4Frames(in);
      case LZO, BROTLI -> throw new IllegalArgumentException(codec + " cannot be written");
    }
    return out;
  }

  private void gzip(ByteSink in) {
    try (OutputStream gzip = new GZIPOutputStream(out, 16 << 10)) {
      in.writeTo(gzip);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Hadoop's framing, which `Lz4Source` draws.
  private void lz4Frames(ByteSink in) {
    int from = 0;
    do {
      int count = Math.min(LZ4_FRAME, in.size - from);
      out.writeInt(Integer.reverseBytes(count), Integer.BYTES);
      out.writeInt(0, Integer.BYTES);
      int start = out.size;
      lz4Block(in, from, count);
      ByteSink.INT.set(out.bytes, start - Integer.BYTES, Integer.reverseBytes(out.size - start));
      from += count;
    } while (from < in.size);
  }

  private void lz4Block(ByteSink in, int from, int count) {
    LZ4Compressor lz4 = LZ4Factory.safeInstance().fastCompressor();
    int most = lz4.maxCompressedLength(count);
    out.size += lz4.compress(in.bytes, from, count, out.room(most), out.size, most);
  }

  @Override
  public void close() {
    if (zstd != null) {
      zstd.close();
    }
  }
}
