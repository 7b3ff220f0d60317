package dev.rowsieve.formats.codec;

import static dev.rowsieve.formats.codec.Frames.littleEndian;
import static dev.rowsieve.formats.codec.Frames.require;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/// Decodes one gzip member after another. The JDK's reader takes a later member whose header is cut
/// or damaged for the end of the data.
///
/// ```text
/// member   1f 8b 08  flags  6 bytes  [extra]  [name]  [comment]  [check]  deflate  CRC-32  size
/// ```
final class GzipMembers extends InputStream {
  private static final int BUFFER_BYTES = 64 << 10;
  private static final int HAS_CHECK = 2;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;
  private static final int RESERVED = 0xE0;

  private final PushbackInputStream in;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private final byte[] packed = new byte[BUFFER_BYTES];
  private int packedEnd;
  private boolean inMember;

  GzipMembers(InputStream encoded) {
    in = new PushbackInputStream(encoded, BUFFER_BYTES);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0) {
      if (!inMember && !startMember()) {
        return -1;
      }
      count = inflate(target, offset, length);
      checksum.update(target, offset, count);
      if (count == 0 && inflater.finished()) {
        endMember();
      } else if (count == 0 && inflater.needsInput()) {
        refill();
      }
    }
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  private int inflate(byte[] target, int offset, int length) throws IOException {
    try {
      return inflater.inflate(target, offset, length);
    } catch (DataFormatException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /// Takes the bytes that were put back by themselves, so that a live pipe is not awaited early.
  private void refill() throws IOException {
    int held = Math.min(in.available(), packed.length);
    packedEnd = in.read(packed, 0, held > 0 ? held : packed.length);
    if (packedEnd < 0) {
      throw new EOFException();
    }
    inflater.setInput(packed, 0, packedEnd);
  }

  private boolean startMember() throws IOException {
    int first = Frames.firstByte(in);
    if (first < 0) {
      return false;
    }
    checksum.reset();
    checksum.update(first);
    InputStream header = new CheckedInputStream(in, checksum);
    require(first == 0x1f && littleEndian(header, 2) == 0x088b, "no gzip member starts here");
    long flags = littleEndian(header, 7) & 0xff;
    require((flags & RESERVED) == 0, "a gzip member has unknown settings");
    if ((flags & HAS_EXTRA) != 0) {
      header.skipNBytes(littleEndian(header, 2));
    }
    for (int texts = Long.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
      texts -= littleEndian(header, 1) == 0 ? 1 : 0;
    }
    require(
        (flags & HAS_CHECK) == 0 || (checksum.getValue() & 0xffff) == littleEndian(in, 2),
        "a gzip member's header fails its checksum");
    checksum.reset();
    inflater.reset();
    inMember = true;
    return true;
  }

  private void endMember() throws IOException {
    in.unread(packed, packedEnd - inflater.getRemaining(), inflater.getRemaining());
    require(
        littleEndian(in, Integer.BYTES) == checksum.getValue()
            && (int) littleEndian(in, Integer.BYTES) == (int) inflater.getBytesWritten(),
        "a gzip member fails its checksum");
    inMember = false;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }
}
