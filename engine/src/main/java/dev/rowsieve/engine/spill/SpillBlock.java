package dev.rowsieve.engine.spill;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.openhft.chronicle.bytes.Bytes;

/// One thread's buffer for a block of spilled rows. Numbers are in native byte order.
///
/// ```text
/// CRC-32C of the rest   length of the rows   number of the block   rows, or one LZ4 block of them
/// int32                 int32                int64
/// ```
///
/// The rows are compressed exactly if they are stored shorter than their length.
final class SpillBlock {
  static final int HEADER_BYTES = 16;

  /// Compression pays if it shrinks a block so many times. Short matches take longer than the disk.
  private static final int LEAST_RATIO = 4;

  /// The start of a block stands for all of it.
  private static final int PROBE_BYTES = 16 << 10;

  /// After a block that did not pay, so many go untried. Noisy floats never do.
  private static final int BLOCKS_UNTRIED = 63;

  /// Plain Java: the native codec would unpack a library into the temporary folder.
  private static final LZ4Factory LZ4 = LZ4Factory.safeInstance();

  private final ScratchFile file;
  private final MemorySegment memory;
  private final ByteBuffer buffer;
  private final Bytes<?> bytes;
  private final byte[] plain;
  private final byte[] packed;
  private int untried;

  SpillBlock(ScratchFile file, Arena arena, int capacity) {
    this.file = file;
    memory = arena.allocate((long) HEADER_BYTES + capacity, Long.BYTES);
    buffer = memory.asByteBuffer();
    bytes = Chronicle.view(memory);
    plain = new byte[capacity];
    packed = new byte[LZ4.fastCompressor().maxCompressedLength(capacity)];
  }

  /// Where the rows are before [#seal] and after [#load].
  MemorySegment rows() {
    return memory.asSlice(HEADER_BYTES);
  }

  /// Turns the first `length` bytes of [#rows] into a block, and returns it.
  ByteBuffer seal(long number, int length) {
    bytes.readPosition(0).writePosition(Integer.BYTES);
    bytes.writeInt(length).writeLong(number);
    int packedLength = compress(length);
    if (packedLength < length) {
      bytes.write(packed, 0, packedLength);
    } else {
      bytes.writeSkip(length);
    }
    int size = (int) bytes.writePosition();
    bytes.writeInt(0, checksum(size));
    return buffer.clear().limit(size);
  }

  /// Reads the block that was stored as `size` bytes, and returns the length of its rows.
  int load(long number, long position, int size) {
    if (size < HEADER_BYTES || size > memory.byteSize() || position < 0) {
      throw file.damaged("the index entry of block " + number + " is out of range");
    }
    file.read(position, buffer.clear().limit(size));
    bytes.readPositionRemaining(0, size);
    int checksum = bytes.readInt();
    int length = bytes.readInt();
    if (checksum != checksum(size) || bytes.readLong() != number) {
      throw file.damaged("block " + number + " fails its checksum");
    }
    if (size - HEADER_BYTES < length) {
      decompress(number, size - HEADER_BYTES, length);
    }
    return length;
  }

  /// Returns `length` if the rows are better left as they are.
  private int compress(int length) {
    if (untried > 0) {
      untried--;
      return length;
    }
    MemorySegment.copy(memory, ValueLayout.JAVA_BYTE, HEADER_BYTES, plain, 0, length);
    int probed = Math.min(length, PROBE_BYTES);
    if (pack(probed) < probed / LEAST_RATIO) {
      return Math.min(length, pack(length));
    }
    untried = BLOCKS_UNTRIED;
    return length;
  }

  private int pack(int length) {
    return LZ4.fastCompressor().compress(plain, 0, length, packed, 0, packed.length);
  }

  private void decompress(long number, int packedLength, int length) {
    bytes.read(packed, 0, packedLength);
    try {
      LZ4.safeDecompressor().decompress(packed, 0, packedLength, plain, 0, length);
    } catch (LZ4Exception e) {
      throw file.damaged("block " + number + " does not decompress");
    }
    MemorySegment.copy(plain, 0, memory, ValueLayout.JAVA_BYTE, HEADER_BYTES, length);
  }

  private int checksum(int size) {
    CRC32C crc = new CRC32C();
    crc.update(buffer.clear().position(Integer.BYTES).limit(size));
    return (int) crc.getValue();
  }
}
