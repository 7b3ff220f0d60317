package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.parquet.encoding.ByteCursor;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/// An array that grows as bytes are appended. It has [ByteCursor#SLACK] after the last.
final class ByteSink extends OutputStream {
  static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  byte[] bytes = new byte[ByteCursor.SLACK];
  int size;

  /// Makes room for `count` more bytes, and returns the array.
  byte[] room(int count) {
    if (count > bytes.length - ByteCursor.SLACK - size) {
      int needed = Math.addExact(size, count);
      bytes = Arrays.copyOf(bytes, Math.addExact(needed, size / 4 + 2 * ByteCursor.SLACK));
    }
    return bytes;
  }

  @Override
  public void write(int value) {
    room(1)[size++] = (byte) value;
  }

  @Override
  public void write(byte[] source, int from, int count) {
    System.arraycopy(source, from, room(count), size, count);
    size += count;
  }

  void write(ByteSink other) {
    write(other.bytes, 0, other.size);
  }

  /// The lowest `count` bytes of `value`, lowest first.
  void writeInt(int value, int count) {
    INT.set(room(count), size, value);
    size += count;
  }

  /// ULEB128, of an unsigned number.
  void writeVarint(int value) {
    int rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      write(rest | 0x80);
    }
    write(rest);
  }

  int intAt(int index) {
    return (int) INT.get(bytes, index * Integer.BYTES);
  }

  MemorySegment asSegment() {
    return MemorySegment.ofArray(bytes).asSlice(0, size);
  }

  /// In steps, since the JDK keeps a native buffer of each thread's largest write.
  void writeTo(OutputStream out) throws IOException {
    for (int done = 0, count; done < size; done += count) {
      count = Math.min(ByteCursor.STEP, size - done);
      out.write(bytes, done, count);
    }
  }
}
