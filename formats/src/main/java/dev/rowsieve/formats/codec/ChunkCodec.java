package dev.rowsieve.formats.codec;

import java.io.IOException;

/// Undoes one step by which a chunk of an HDF5 or Zarr array was stored. Threads may share it.
@FunctionalInterface
public interface ChunkCodec {
  ChunkCodec ZLIB = ChunkCompression::zlib;
  ChunkCodec GZIP = ChunkCompression::gzip;
  ChunkCodec ZSTD = ChunkCompression::zstd;
  ChunkCodec LZF = FastLz::lzf;
  ChunkCodec BLOSC = Blosc::decode;

  /// As numcodecs writes it.
  ChunkCodec LZ4_BLOCK = ChunkCompression::lz4Block;

  /// As HDF5's plug-in writes it.
  ChunkCodec LZ4_BLOCKS = ChunkCompression::lz4Blocks;

  ChunkCodec FLETCHER32 = ChunkChecksums::fletcher32;
  ChunkCodec CRC32C = ChunkChecksums::crc32c;

  /// Damage gives an `IOException`, whose message is a clause about the chunk, or an exception for
  /// reaching beyond an array or a buffer.
  void decode(ChunkBuffer chunk) throws IOException;

  static ChunkCodec shuffle(int elementBytes) {
    return chunk -> {
      int length = chunk.length();
      Shuffle.restoreBytes(chunk.bytes(), length, elementBytes, chunk.room(length), 0);
      chunk.advance(length);
    };
  }

  /// A chunk that is sound, but was written in a way that is not read. The message names that way.
  final class Unsupported extends IOException {
    private static final long serialVersionUID = 1;

    Unsupported(String way) {
      super(way);
    }
  }
}
