package dev.rowsieve.formats.store;

import dev.rowsieve.formats.matrix.NumberType;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;

/// How an array stores one element.
public sealed interface ElementType {
  /// What an element takes in a decoded chunk.
  int bytes();

  /// For listings and messages.
  default String label() {
    return switch (this) {
      case Numbers numbers -> numbers.type.label();
      case FixedText _, HeapText _, ListedText _ -> "text";
      case Fields _ -> "records";
      case Other other -> other.name;
    };
  }

  record Numbers(NumberType type, ByteOrder order) implements ElementType {
    @Override
    public int bytes() {
      return type.bytes();
    }

    /// The number at `offset`. 64-bit integers are a `Long`, with the bits of an unsigned one.
    public Number read(byte[] stored, int offset) {
      byte[] own = new byte[bytes()];
      System.arraycopy(stored, offset, own, 0, own.length);
      MemorySegment value = MemorySegment.ofArray(reordered(own));
      if (type.exceedsFloats()) {
        return value.get(ValueLayout.JAVA_LONG_UNALIGNED, 0);
      }
      double number = type.get(value, 0);
      if (type.kind() != 'f') {
        return (long) number;
      }
      return type == NumberType.FLOAT64 ? (Number) number : (Number) (float) number;
    }

    /// Turns one number from native order into this one, or back, in place.
    public byte[] reordered(byte[] number) {
      for (int i = 0; !order.equals(ByteOrder.nativeOrder()) && i < number.length / 2; i++) {
        byte first = number[i];
        number[i] = number[number.length - 1 - i];
        number[number.length - 1 - i] = first;
      }
      return number;
    }
  }

  /// Text that ends at a zero or with the element.
  record FixedText(int bytes, Charset charset) implements ElementType {
    public String read(byte[] stored, int offset) {
      String text = new String(stored, offset, bytes, charset);
      return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
    }
  }

  /// The place of a text, which [ChunkStore#heapText] fetches.
  record HeapText(int bytes) implements ElementType {}

  /// Text whose chunks hold a count, and then each element's length and UTF-8. Counts and lengths
  /// are little-endian int32.
  record ListedText() implements ElementType {
    @Override
    public int bytes() {
      return 0;
    }
  }

  record Fields(int bytes, List<Field> fields) implements ElementType {}

  /// A part of a record: one value, or an array in C order if it has a `shape`.
  record Field(String name, int offset, ElementType type, List<Long> shape) {}

  /// Anything that is not read.
  record Other(String name, int bytes) implements ElementType {}
}
