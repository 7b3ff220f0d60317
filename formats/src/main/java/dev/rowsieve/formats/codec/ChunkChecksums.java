package dev.rowsieve.formats.codec;

import java.io.IOException;
import java.util.zip.CRC32C;

/// Verifies and drops the four little-endian bytes at the end of a chunk.
final class ChunkChecksums {
  private static final int MODULUS = 65535;

  /// The second sum of so many bytes stays within a long.
  private static final int RUN_BYTES = 1 << 20;

  private ChunkChecksums() {}

  static void crc32c(ChunkBuffer chunk) throws IOException {
    int stored = detach(chunk);
    CRC32C checksum = new CRC32C();
    checksum.update(chunk.bytes(), 0, chunk.length());
    require((int) checksum.getValue() == stored);
  }

  /// HDF5's form, over big-endian words. It may write a sum of 0 as 65535.
  static void fletcher32(ChunkBuffer chunk) throws IOException {
    int stored = detach(chunk);
    byte[] bytes = chunk.bytes();
    int length = chunk.length();
    // The checksum's place pads the last word.
    bytes[length] = 0;
    long first = 0;
    long second = 0;
    for (int start = 0; start < length; start += RUN_BYTES) {
      for (int i = start, end = Math.min(length, start + RUN_BYTES); i < end; i += 2) {
        first += (bytes[i] & 0xff) << Byte.SIZE | (bytes[i + 1] & 0xff);
        second += first;
      }
      first %= MODULUS;
      second %= MODULUS;
    }
    require((stored & 0xffff) % MODULUS == first && (stored >>> 16) % MODULUS == second);
  }

  private static int detach(ChunkBuffer chunk) {
    int stored = chunk.view().getInt(chunk.length() - Integer.BYTES);
    chunk.cut(chunk.length() - Integer.BYTES);
    return stored;
  }

  private static void require(boolean matches) throws IOException {
    if (!matches) {
      throw new IOException("it fails its checksum");
    }
  }
}
