package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.refusal.OptionNames;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.charset.CharacterCodingException;

/// The bytes of a [ByteSource], in order. Every failure is a `RowsieveException` that names it.
public final class ByteStream extends InputStream {
  private static final int BUFFER_BYTES = 128 << 10;

  /// The JDK keeps a native buffer of the largest read for each thread, so reads are capped.
  static final int LARGEST_READ = 256 << 10;

  /// Reads as [InputStream#read(byte[], int, int)] does.
  @FunctionalInterface
  interface ByteSupplier {
    int read(byte[] target, int offset, int length) throws IOException;
  }

  private final ByteSource source;
  private final ByteSupplier in;
  private final Closeable resource;
  private byte[] buffer = new byte[0];

  /// `in` throws a device's faults unchecked, so an `IOException` means that decoding has failed.
  public ByteStream(ByteSource source, InputStream in) {
    this(source, in::read, in);
  }

  ByteStream(ByteSource source, ByteSupplier in, Closeable resource) {
    this.source = source;
    this.in = in;
    this.resource = resource;
  }

  /// Streams `length` bytes of `access` from `start` on. The caller still has to close `access`.
  public static ByteStream range(ByteSource source, ByteAccess access, long start, long length) {
    return new ByteStream(source, supplier(access, start, start + length), () -> {});
  }

  static ByteSupplier supplier(ByteAccess access, long start, long end) {
    long[] position = {start};
    return (target, offset, length) -> {
      if (length > 0 && position[0] == end) {
        return -1;
      }
      int count = (int) Math.min(Math.min(length, LARGEST_READ), end - position[0]);
      access.read(position[0], MemorySegment.ofArray(target).asSlice(offset, count));
      position[0] += count;
      return count;
    };
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    try {
      return in.read(target, offset, length);
    } catch (IOException e) {
      throw undecodable(source, e);
    }
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return fill(one, 0, 1) == 1 ? Byte.toUnsignedInt(one[0]) : -1;
  }

  /// Returns how many bytes there were: fewer than `length` only at the end.
  public int fill(byte[] target, int offset, int length) {
    int done = 0;
    for (int count; done < length && (count = read(target, offset + done, length - done)) >= 0; ) {
      done += count;
    }
    return done;
  }

  /// Returns how many bytes there were to skip.
  @Override
  public long skip(long length) {

    long done = 0;
    while (done < length) {
      int wanted = (int) Math.min(BUFFER_BYTES, length - done);
      buffer = buffer.length < wanted ? new byte[wanted] : buffer;
      int count = fill(buffer, 0, wanted);

      done += count;
      if (count < wanted) {
        break;
      }
    }
    return done;
  }

  @Override
  public void close() {
    try {
      resource.close();
    } catch (IOException e) {
      throw source.readFault(e);
    }
  }

  public static RowsieveException undecodable(ByteSource source, IOException cause) {
    if (cause instanceof CharacterCodingException) {
      return source.refusal(
          OptionNames.spell(
              "the text is not in the encoding that it was taken for. Name it with `encoding`."));
    }
    return source.refusal(
        (cause instanceof EOFException
                ? "the compressed data is truncated"
                : "the compressed data is damaged (" + Faults.reason(cause) + ")")
            + ". Copy or write it again.");
  }
}
