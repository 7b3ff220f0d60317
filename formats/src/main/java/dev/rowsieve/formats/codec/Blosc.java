package dev.rowsieve.formats.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.Inflater;

/// The chunks of Blosc 1. Sizes and positions are little-endian int32.
///
/// ```text
/// header   version  codec version  flags  element size  plain size  block size  stored size
/// then     the position of each block; or, if the flags say so, just the plain bytes
/// block    one stream, or one for each byte of an element, each after its stored size
/// ```
///
/// A stream that is as long as its plain bytes is those. Each block is shuffled by itself.
final class Blosc {
  private static final int HEADER_BYTES = 16;
  private static final int LAST_VERSION = 2;
  private static final int BYTE_SHUFFLE = 1;
  private static final int VERBATIM = 2;
  private static final int BIT_SHUFFLE = 4;
  private static final int NEVER_SPLIT = 16;
  private static final int MOST_STREAMS = 16;
  private static final int SHORTEST_STREAM = 128;

  private final ChunkBuffer chunk;
  private final ByteBuffer in;
  private final int flags;
  private final int elementBytes;
  private final int size;
  private final int blockBytes;

  private Blosc(ChunkBuffer chunk) throws IOException {
    this.chunk = chunk;
    in = chunk.view();
    flags = in.get(2) & 0xff;
    elementBytes = in.get(3) & 0xff;
    size = in.getInt(4);
    blockBytes = in.getInt(8);
    int stored = in.getInt(12);
    if (stored < HEADER_BYTES || stored > in.limit() || elementBytes == 0 || blockBytes <= 0) {
      throw new IOException("its Blosc header does not fit it");
    }
    if (in.get(0) > LAST_VERSION) {
      throw new ChunkCodec.Unsupported("Blosc 2");
    }
  }

  static void decode(ChunkBuffer chunk) throws IOException {
    new Blosc(chunk).decodeBlocks();
  }

  private void decodeBlocks() throws IOException {
    byte[] out = chunk.room(size);
    if ((flags & VERBATIM) != 0) {
      in.get(HEADER_BYTES, out, 0, size);
    } else {
      for (int block = 0; (long) block * blockBytes < size; block++) {
        int at = block * blockBytes;
        int from = in.getInt(HEADER_BYTES + block * Integer.BYTES);
        decodeBlock(from, Math.min(blockBytes, size - at), out, at);
      }
    }
    chunk.advance(size);
  }

  private void decodeBlock(int from, int length, byte[] out, int at) throws IOException {
    boolean byBytes = (flags & BYTE_SHUFFLE) != 0 && elementBytes > 1;
    if (!byBytes && (flags & BIT_SHUFFLE) == 0) {
      decodeStreams(from, length, out, at);
      return;
    }
    byte[] shuffled = chunk.scratch(length);
    decodeStreams(from, length, shuffled, 0);
    if (byBytes) {
      Shuffle.restoreBytes(shuffled, length, elementBytes, out, at);
    } else {
      Shuffle.restoreBits(shuffled, length, elementBytes, out, at);
    }
  }

  private void decodeStreams(int first, int length, byte[] out, int start) throws IOException {
    boolean isSplit =
        (flags & NEVER_SPLIT) == 0
            && length == blockBytes
            && elementBytes <= MOST_STREAMS
            && length / elementBytes >= SHORTEST_STREAM;
    int plain = isSplit ? length / elementBytes : length;
    int from = first;
    for (int at = start; at < start + length; at += plain) {
      int stored = in.getInt(from);
      from += Integer.BYTES;
      if (stored <= 0 || stored > in.limit() - from || length % plain != 0) {
        throw new IOException("a Blosc block overruns");
      }
      if (stored == plain) {
        in.get(from, out, at, plain);
      } else {
        ChunkCompression.requireSize(decodeStream(from, stored, out, at, plain), plain);
      }
      from += stored;
    }
  }

  private int decodeStream(int from, int stored, byte[] out, int at, int plain) throws IOException {
    byte[] bytes = chunk.bytes();
    return switch (flags >>> 5) {
      case 0 -> FastLz.decode(true, bytes, from, from + stored, out, at, at + plain) - at;
      case 1 -> Lz4Block.decode(bytes, from, from + stored, out, at, at + plain) - at;
      case 2 -> throw new ChunkCodec.Unsupported("Snappy inside Blosc");
      case 3 -> {
        Inflater inflater = chunk.inflater();
        inflater.setInput(bytes, from, stored);
        yield ChunkCompression.inflate(inflater, out, at, plain);
      }
      case 4 -> ChunkCompression.ZstdChunks.frame(chunk, from, stored, out, at, plain);
      default -> throw new IOException("its Blosc header names no known codec");
    };
  }
}
