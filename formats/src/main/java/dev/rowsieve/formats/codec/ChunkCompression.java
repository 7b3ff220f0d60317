package dev.rowsieve.formats.codec;

import static com.github.luben.zstd.Zstd.findFrameCompressedSize;
import static com.github.luben.zstd.Zstd.getFrameContentSize;

import com.github.luben.zstd.ZstdException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/// Deflate, zstd and LZ4, in the wrappings that chunks have.
final class ChunkCompression {
  private ChunkCompression() {}

  static void zlib(ChunkBuffer chunk) throws IOException {
    Inflater inflater = chunk.inflater();
    inflater.setInput(chunk.bytes(), 0, chunk.length());
    int filled = 0;
    while (!inflater.finished()) {
      byte[] out = chunk.roomAfter(filled);
      filled += inflate(inflater, out, filled, ChunkBuffer.capacity(out) - filled);
    }
    chunk.advance(filled);
  }

  /// Returns the bytes written, which are none only at the end of the stream.
  static int inflate(Inflater inflater, byte[] out, int at, int most) throws IOException {
    try {
      int count = inflater.inflate(out, at, most);
      if (count == 0 && !inflater.finished()) {
        throw new IOException("its deflate stream ends early");
      }
      return count;
    } catch (DataFormatException e) {
      throw new IOException("deflate finds '" + e.getMessage() + "'", e);
    }
  }

  static void gzip(ChunkBuffer chunk) throws IOException {
    drain(new GzipMembers(stream(chunk)), chunk);
  }

  static void zstd(ChunkBuffer chunk) throws IOException {
    ZstdChunks.decode(chunk);
  }

  /// The plain size as a little-endian int32, and one block.
  static void lz4Block(ChunkBuffer chunk) throws IOException {
    int size = chunk.view().getInt();
    byte[] out = chunk.room(size);
    requireSize(Lz4Block.decode(chunk.bytes(), Integer.BYTES, chunk.length(), out, 0, size), size);
    chunk.advance(size);
  }

  /// The plain size as an int64 and the size of a block as an int32, both big-endian. Then each
  /// block after its stored size, which is its plain size if it is not compressed.
  static void lz4Blocks(ChunkBuffer chunk) throws IOException {
    ByteBuffer in = chunk.view().order(ByteOrder.BIG_ENDIAN);
    long size = in.getLong();
    int blockBytes = in.getInt();
    byte[] out = chunk.room(size);
    for (int done = 0; done < size; ) {
      int plain = (int) Math.min(blockBytes, size - done);
      int stored = in.getInt();
      if (plain <= 0 || stored <= 0 || stored > in.remaining()) {
        throw new IOException("an LZ4 block overruns");
      }
      int from = in.position();
      if (stored == plain) {
        System.arraycopy(chunk.bytes(), from, out, done, plain);
      } else {
        int end = Lz4Block.decode(chunk.bytes(), from, from + stored, out, done, done + plain);
        requireSize(end - done, plain);
      }
      in.position(from + stored);
      done += plain;
    }
    chunk.advance((int) size);
  }

  static void requireSize(int found, int promised) throws IOException {
    if (found != promised) {
      throw new IOException("a block has " + found + " bytes in place of " + promised);
    }
  }

  private static InputStream stream(ChunkBuffer chunk) {
    return new ByteArrayInputStream(chunk.bytes(), 0, chunk.length());
  }

  private static void drain(InputStream plain, ChunkBuffer chunk) throws IOException {
    try (plain) {
      int filled = 0;
      for (int count = 0; count >= 0; ) {
        filled += count;
        byte[] out = chunk.roomAfter(filled);
        count = plain.read(out, filled, ChunkBuffer.capacity(out) - filled);
      }
      chunk.advance(filled);
    }
  }

  /// A class of its own, so that only zstd chunks load the library.
  static final class ZstdChunks {
    private ZstdChunks() {}

    /// One frame that states its size is decoded in one call.
    static void decode(ChunkBuffer chunk) throws IOException {
      var _ = chunk.zstd();
      byte[] in = chunk.bytes();
      int length = chunk.length();
      long size;
      try {
        boolean isOneFrame = length > 0 && findFrameCompressedSize(in, 0, length) == length;
        size = isOneFrame ? getFrameContentSize(in, 0, length) : -1;
      } catch (ZstdException e) {
        throw damaged(e);
      }
      if (size < 0) {
        drain(Zstd.decode(new ZstdFrames(stream(chunk))), chunk);
      } else {
        chunk.advance(frame(chunk, 0, length, chunk.room(size), 0, (int) size));
      }
    }

    /// Decodes a frame among the chunk's bytes, and returns its plain size.
    static int frame(ChunkBuffer chunk, int from, int length, byte[] out, int at, int most)
        throws IOException {
      try {
        return chunk.zstd().decompressByteArray(out, at, most, chunk.bytes(), from, length);
      } catch (ZstdException e) {
        throw damaged(e);
      }
    }

    private static IOException damaged(ZstdException cause) {
      return new IOException("zstd finds '" + cause.getMessage() + "'", cause);
    }
  }
}
