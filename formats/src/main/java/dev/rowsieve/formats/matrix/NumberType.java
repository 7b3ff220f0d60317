package dev.rowsieve.formats.matrix;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;

import dev.rowsieve.engine.Precision;
import java.lang.foreign.MemorySegment;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// How a file stores one number.
public enum NumberType {
  FLOAT16('f', 2),
  /// The upper half of a float32. NumPy and Arrow have no such type.
  BFLOAT16('f', 2),
  FLOAT32('f', 4),
  FLOAT64('f', 8),
  INT8('i', 1),
  INT16('i', 2),
  INT32('i', 4),
  INT64('i', 8),
  UINT8('u', 1),
  UINT16('u', 2),
  UINT32('u', 4),
  UINT64('u', 8),
  /// One byte; anything but 0 reads as 1.
  BOOL('b', 1);

  /// From here on, a double does not hold every integer.
  public static final double FIRST_ROUNDED_INTEGER = 0x1p53;

  private final char kind;
  private final int bytes;

  NumberType(char kind, int bytes) {
    this.kind = kind;
    this.bytes = bytes;
  }

  public static NumberType of(Precision precision) {
    return precision == Precision.FLOAT32 ? FLOAT32 : FLOAT64;
  }

  /// The type with this [#kind] and size, or null if there is none.
  public static @Nullable NumberType find(char kind, int bytes) {
    for (NumberType type : values()) {
      if (type.kind == kind && type.bytes == bytes) {
        return type;
      }
    }
    return null;
  }

  /// The type with this [#label] or [#shortLabel] in either case, or null if there is none.
  public static @Nullable NumberType named(String name) {
    for (NumberType type : values()) {
      if (type.shortLabel().equalsIgnoreCase(name) || type.label().equalsIgnoreCase(name)) {
        return type;
      }
    }
    return null;
  }

  /// NumPy's letter: `f`, `i`, `u` or `b`.
  public char kind() {
    return kind;
  }

  public int bytes() {
    return bytes;
  }

  /// NumPy's name, such as `float32`.
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /// Such as `f32` or `u8`.
  public String shortLabel() {
    return this == BOOL
        ? label()
        : this == BFLOAT16 ? "bf16" : kind + Integer.toString(bytes * Byte.SIZE);
  }

  /// The narrowest precision that holds every value exactly. 64-bit integers are rounded.
  public Precision precision() {
    return bytes <= 2 || this == FLOAT32 ? Precision.FLOAT32 : Precision.FLOAT64;
  }

  /// Whether some of its values are rounded in any float type.
  public boolean exceedsFloats() {
    return this == INT64 || this == UINT64;
  }

  /// The type in which values of both are read.
  public NumberType commonWith(NumberType other) {
    if (this == other) {
      return this;
    }
    return precision() == Precision.FLOAT32 && other.precision() == Precision.FLOAT32
        ? FLOAT32
        : FLOAT64;
  }

  /// Writes value number `index`, in native byte order. The type must hold it.
  public void set(MemorySegment values, long index, double value) {
    switch (this) {
      case FLOAT16 ->
          values.setAtIndex(JAVA_SHORT_UNALIGNED, index, Float.floatToFloat16((float) value));
      case BFLOAT16 ->
          values.setAtIndex(
              JAVA_SHORT_UNALIGNED,
              index,
              (short) (Float.floatToRawIntBits((float) value) >>> Short.SIZE));
      case FLOAT32, FLOAT64 -> precision().set(values, index, value);
      case INT8, UINT8, BOOL -> values.set(JAVA_BYTE, index, (byte) (int) value);
      case INT16, UINT16 -> values.setAtIndex(JAVA_SHORT_UNALIGNED, index, (short) (int) value);
      case INT32, UINT32 -> values.setAtIndex(JAVA_INT_UNALIGNED, index, (int) (long) value);
      case INT64, UINT64 -> values.setAtIndex(JAVA_LONG_UNALIGNED, index, (long) value);
    }
  }

  /// Reads value number `index`, in native byte order.
  public double get(MemorySegment values, long index) {
    return switch (this) {
      case FLOAT16 -> Float.float16ToFloat(values.getAtIndex(JAVA_SHORT_UNALIGNED, index));
      case BFLOAT16 ->
          Float.intBitsToFloat(values.getAtIndex(JAVA_SHORT_UNALIGNED, index) << Short.SIZE);
      case FLOAT32 -> values.getAtIndex(JAVA_FLOAT_UNALIGNED, index);
      case FLOAT64 -> values.getAtIndex(JAVA_DOUBLE_UNALIGNED, index);
      case INT8 -> values.get(JAVA_BYTE, index);
      case INT16 -> values.getAtIndex(JAVA_SHORT_UNALIGNED, index);
      case INT32 -> values.getAtIndex(JAVA_INT_UNALIGNED, index);
      case INT64 -> (double) values.getAtIndex(JAVA_LONG_UNALIGNED, index);
      case UINT8 -> Byte.toUnsignedInt(values.get(JAVA_BYTE, index));
      case UINT16 -> Short.toUnsignedInt(values.getAtIndex(JAVA_SHORT_UNALIGNED, index));
      case UINT32 -> (double) Integer.toUnsignedLong(values.getAtIndex(JAVA_INT_UNALIGNED, index));
      case UINT64 -> unsigned(values.getAtIndex(JAVA_LONG_UNALIGNED, index));
      case BOOL -> values.get(JAVA_BYTE, index) == 0 ? 0 : 1;
    };
  }

  /// The nearest double to an unsigned integer.
  public static double unsigned(long value) {
    // Halving keeps the lowest bit, so that the one rounding goes the right way.
    return value >= 0 ? (double) value : 2 * (double) ((value >>> 1) | (value & 1));
  }
}
