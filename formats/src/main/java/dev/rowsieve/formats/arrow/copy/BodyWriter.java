package dev.rowsieve.formats.arrow.copy;

import dev.rowsieve.formats.codec.Lz4Frames;
import dev.rowsieve.formats.codec.Zstd;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.CompressionType;
import org.jspecify.annotations.Nullable;

/// Takes the buffers of a batch one after another, and notes their lengths. It throws a failure of
/// its output as an `UncheckedIOException`.
///
/// Plain buffers are padded. A compressed one is a bare frame, because its plain length, which must
/// precede it, is known only at its end.
public final class BodyWriter {
  public static final int ALIGNMENT = 8;

  private static final int PENDING_BYTES = 32 << 10;

  private final @Nullable OutputStream out;
  private final @Nullable BodyCompression compression;
  private final ByteBuffer pending;
  private @Nullable OutputStream encoder;
  private long plainBytes;
  private long storedBytes;

  /// If `out` is null, the bytes are only counted.
  public BodyWriter(
      @Nullable OutputStream out, @Nullable BodyCompression compression, ByteOrder order) {
    this.out = out;
    this.compression = compression;
    pending = ByteBuffer.allocate(PENDING_BYTES).order(order);
  }

  boolean onlyCounts() {
    return out == null;
  }

  /// Stands for so many bytes, if they are only counted.
  void count(long bytes) {
    plainBytes += bytes;
  }

  /// Appends the low `size` bytes of `value`.
  void putInteger(long value, int size) {
    if (pending.remaining() < size) {
      flush();
    }
    switch (size) {
      case Byte.BYTES -> pending.put((byte) value);
      case Short.BYTES -> pending.putShort((short) value);
      case Integer.BYTES -> pending.putInt((int) value);
      default -> pending.putLong(value);
    }
  }

  void put(byte[] bytes, int offset, int length) {
    if (pending.remaining() < length) {
      flush();
    }
    if (pending.remaining() < length) {
      write(bytes, offset, length);
    } else {
      pending.put(bytes, offset, length);
    }
  }

  /// Ends the current buffer, which may be empty.
  BatchShape.BufferSize endBuffer() {
    flush();
    try {
      if (encoder != null) {
        encoder.close();
        encoder = null;
      } else if (out != null) {
        out.write(new byte[padding(plainBytes)]);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    BatchShape.BufferSize size =
        new BatchShape.BufferSize(
            plainBytes, storedBytes > 0 ? Long.BYTES + storedBytes : plainBytes);
    plainBytes = 0;
    storedBytes = 0;
    return size;
  }

  /// Frees the encoder of a buffer that was not ended.
  void abandon() {
    pending.clear();
    if (encoder != null) {
      BatchShape.BufferSize _ = endBuffer();
    }
  }

  public static int padding(long length) {
    return (int) (-length & ALIGNMENT - 1);
  }

  private void flush() {
    write(pending.array(), 0, pending.position());
    pending.clear();
  }

  private void write(byte[] bytes, int offset, int length) {
    plainBytes += length;
    if (out == null || length == 0) {
      return;
    }
    try {
      if (compression != null && encoder == null) {
        OutputStream frame = counting(out);
        encoder =
            compression.codec() == CompressionType.ZSTD
                ? Zstd.encode(frame)
                : Lz4Frames.encode(frame);
      }
      (encoder == null ? out : encoder).write(bytes, offset, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Closing the result leaves `target` open.
  private OutputStream counting(OutputStream target) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        target.write(bytes, offset, length);
        storedBytes += length;
      }
    };
  }
}
