package dev.rowsieve.formats.codec;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/// Passes on whole zstd frames, still encoded, and drops what [Frames] allows between them. The
/// library's reader refuses padding, and can take a cut later frame for the end of the data.
///
/// ```text
/// frame   magic  descriptor  [window]  [dictionary]  [content size]  block...  [checksum]
/// block   3 bytes: whether it is the last, its type and its size   data, or one byte to repeat
/// ```
final class ZstdFrames extends InputStream {
  static final int MAGIC = 0xFD2FB528;

  private static final int SINGLE_SEGMENT = 0x20;
  private static final int HAS_CHECKSUM = 0x04;
  private static final int REPEATED_BYTE = 1;
  private static final int BLOCK_HEADER_BYTES = 3;

  private final InputStream in;

  // The bytes that were read to learn a size and are yet to be passed on, lowest first.
  private long header;
  private int headerBytes;

  /// The bytes after the header that are passed on unseen.
  private int bodyBytes;

  private boolean inFrame;
  private int checksumBytes;

  ZstdFrames(InputStream encoded) {
    in = encoded;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (headerBytes == 0 && bodyBytes == 0) {
      if (inFrame) {
        startBlock();
      } else if (!startFrame()) {
        return -1;
      }
    }
    int count = 0;
    for (; count < length && headerBytes > 0; headerBytes--, header >>>= Byte.SIZE) {
      target[offset + count++] = (byte) header;
    }
    if (count < length && bodyBytes > 0) {
      int body = in.read(target, offset + count, Math.min(length - count, bodyBytes));
      if (body < 0) {
        throw new EOFException();
      }
      bodyBytes -= body;
      count += body;
    }
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  private boolean startFrame() throws IOException {
    int magic = Frames.nextMagic(in);
    if (magic == Frames.END) {
      return false;
    }
    Frames.require(magic == MAGIC, "no zstd frame starts here");
    int descriptor = (int) Frames.littleEndian(in, 1);
    header = Integer.toUnsignedLong(magic) | (long) descriptor << Integer.SIZE;
    headerBytes = Integer.BYTES + 1;
    boolean hasWindow = (descriptor & SINGLE_SEGMENT) == 0;
    int sizeCode = descriptor >> 6;
    int sizeBytes = sizeCode == 0 && hasWindow ? 0 : 1 << sizeCode;
    bodyBytes = (hasWindow ? 1 : 0) + (1 << (descriptor & 3)) / 2 + sizeBytes;
    checksumBytes = (descriptor & HAS_CHECKSUM) == 0 ? 0 : Integer.BYTES;
    inFrame = true;
    return true;
  }

  private void startBlock() throws IOException {
    header = Frames.littleEndian(in, BLOCK_HEADER_BYTES);
    headerBytes = BLOCK_HEADER_BYTES;
    inFrame = (header & 1) == 0;
    int dataBytes = (header >> 1 & 3) == REPEATED_BYTE ? 1 : (int) (header >> 3);
    bodyBytes = dataBytes + (inFrame ? 0 : checksumBytes);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
