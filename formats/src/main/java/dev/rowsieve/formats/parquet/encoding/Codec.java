package dev.rowsieve.formats.parquet.encoding;

import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.codec.Zstd;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/// How pages are compressed, in the order of the format's numbers.
public enum Codec {
  UNCOMPRESSED,
  SNAPPY,
  GZIP,
  LZO,
  BROTLI,
  LZ4,
  ZSTD,
  LZ4_RAW;

  /// The `size` bytes that the rest of `stored` decompresses to.
  public ByteCursor.Source decompress(ByteCursor stored, int size) {
    try {
      return switch (this) {
        case UNCOMPRESSED -> (out, from, to) -> stored.read(out, from, to - from);
        case SNAPPY -> new SnappySource(stored, size);
        case LZ4, LZ4_RAW -> new Lz4Source(stored, size, this == LZ4);
        case GZIP -> new StreamSource(new GZIPInputStream(stored.asStream(), 16 << 10));
        case ZSTD -> new StreamSource(Zstd.decode(stored.asStream()));
        case LZO, BROTLI -> throw unknown();
      };
    } catch (IOException e) {
      throw undecodable(e);
    }
  }

  /// Throws for a codec that can be neither read nor written.
  public void requireKnown() {
    if (this == LZO || this == BROTLI) {
      throw unknown();
    }
  }

  private static MalformedParquet unknown() {
    return MalformedParquet.unsupported(
        "Brotli and LZO pages", "Write the file with snappy or zstd.");
  }

  private static MalformedParquet undecodable(IOException cause) {
    return MalformedParquet.damaged("a page cannot be decompressed: " + Faults.reason(cause));
  }

  private record StreamSource(InputStream in) implements ByteCursor.Source {
    @Override
    public void fill(byte[] out, int from, int to) {
      try {
        MalformedParquet.require(
            in.readNBytes(out, from, to - from) == to - from, "a page is shorter than it claims");
      } catch (IOException e) {
        throw undecodable(e);
      }
    }

    /// Reaching the end makes the stream compare its own checksum.
    @Override
    public void finish() {
      try {
        MalformedParquet.require(in.read() < 0, "a page is longer than it claims");
      } catch (IOException e) {
        throw undecodable(e);
      }
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException e) {
        throw undecodable(e);
      }
    }
  }
}
