package dev.rowsieve.formats.io;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/// The bytes of an [Origin], in order. Every failure is a `RowsieveException` that names it.
public final class ByteStream extends InputStream {
  private static final int BUFFER_BYTES = 128 << 10;

  private final Origin origin;
  private final InputStream in;
  private byte[] buffer = new byte[0];

  /// A device's faults come from `in` unchecked, so an `IOException` is a decoder's complaint.
  public ByteStream(Origin origin, InputStream in) {
    this.origin = origin;
    this.in = in;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    try {
      return in.read(target, offset, length);
    } catch (IOException e) {
      throw undecodable(origin, e);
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

  /// As [#fill(byte[], int, int)].
  public long fill(MemorySegment target) {
    return pass(target.byteSize(), target);
  }

  /// Returns how many bytes there were to skip.
  @Override
  public long skip(long count) {
    return pass(count, null);
  }

  private long pass(long length, @Nullable MemorySegment target) {
    long done = 0;
    while (done < length) {
      int wanted = (int) Math.min(BUFFER_BYTES, length - done);
      buffer = buffer.length < wanted ? new byte[wanted] : buffer;
      int count = fill(buffer, 0, wanted);
      if (target != null) {
        MemorySegment.copy(buffer, 0, target, ValueLayout.JAVA_BYTE, done, count);
      }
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
      in.close();
    } catch (IOException e) {
      throw origin.readFault(e);
    }
  }

  public static RowsieveException undecodable(Origin origin, IOException cause) {
    if (cause instanceof CharacterCodingException) {
      return origin.refusal(
          "the text is not in the encoding that it was taken for. Name it with --encoding.");
    }
    return origin.refusal(
        (cause instanceof EOFException
                ? "the compressed data is truncated"
                : "the compressed data is damaged (" + Faults.reason(cause) + ")")
            + ". Copy or write it again.");
  }
}
