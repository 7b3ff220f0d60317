package dev.rowsieve.formats.io;

import java.io.InputStream;
import java.lang.foreign.MemorySegment;

/// A range of what a [ByteAccess] reaches, in order. The access stays the caller's to close.
public class RangeStream extends InputStream {
  /// The JDK keeps a native buffer of the largest read for each thread.
  private static final int LARGEST_READ = 256 << 10;

  private final ByteAccess access;
  private final long end;
  private long position;

  public RangeStream(ByteAccess access, long position, long length) {
    this.access = access;
    this.position = position;
    end = position + length;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    if (length > 0 && position == end) {
      return -1;
    }
    int count = (int) Math.min(Math.min(length, LARGEST_READ), end - position);
    access.read(position, MemorySegment.ofArray(target).asSlice(offset, count));
    position += count;
    return count;
  }

  @Override
  public int read() {
    return position == end ? -1 : Byte.toUnsignedInt(access.bytes(position++, 1)[0]);
  }

  /// One that closes `access` when it is closed.
  public static InputStream owning(ByteAccess access, long position, long length) {
    return new RangeStream(access, position, length) {
      @Override
      public void close() {
        access.close();
      }
    };
  }
}
