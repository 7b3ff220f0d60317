package dev.rowsieve.formats.copy;

import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteOrder;

/// Gives the bytes of the storable number that is nearest to a finite value.
@FunctionalInterface
public interface ValueCoder {
  byte[] encode(double value);

  static ValueCoder of(NumberType type, ByteOrder order) {
    return value -> {
      double nearest = nearest(type, value);
      byte[] bytes = new byte[type.bytes()];
      // NumberType casts to a signed long, which has the same bits as the value less 2^64.
      boolean wraps = type == NumberType.UINT64 && nearest >= 0x1p63;
      type.set(MemorySegment.ofArray(bytes), 0, wraps ? nearest - 0x1p64 : nearest);
      return order.equals(ByteOrder.nativeOrder()) ? bytes : reversed(bytes);
    };
  }

  /// For decimals of at most `digits` digits, or of any that fit if that is 0.
  static ValueCoder of(Decimal type, int digits, ByteOrder order) {
    BigInteger widest = BigInteger.TWO.pow(Byte.SIZE * type.bytes() - 1);
    BigInteger most =
        BigInteger.TEN
            .pow(digits > 0 ? Math.min(digits, 3 * type.bytes()) : 3 * type.bytes())
            .min(widest)
            .subtract(BigInteger.ONE);
    return value -> {
      BigInteger unscaled =
          BigDecimal.valueOf(value).setScale(type.scale(), RoundingMode.HALF_EVEN).unscaledValue();
      BigInteger stored = unscaled.min(most).max(most.negate());
      byte[] bytes = new byte[type.bytes()];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = stored.shiftRight(Byte.SIZE * i).byteValue();
      }
      return order.equals(ByteOrder.LITTLE_ENDIAN) ? bytes : reversed(bytes);
    };
  }

  /// The finite value of this type that is nearest to `value`.
  static double nearest(NumberType type, double value) {
    double span = Math.scalb(1.0, Byte.SIZE * type.bytes());
    return switch (type) {
      case FLOAT64 -> value;
      case FLOAT32 -> (float) Math.clamp(value, -Float.MAX_VALUE, Float.MAX_VALUE);
      case FLOAT16 ->
          Float.float16ToFloat(Float.floatToFloat16((float) Math.clamp(value, -65504, 65504)));
      case BFLOAT16 -> {
        int bits = Float.floatToRawIntBits((float) Math.clamp(value, -0x1.fep127, 0x1.fep127));
        yield Float.intBitsToFloat((bits + 0x7fff + (bits >>> Short.SIZE & 1)) & 0xffff0000);
      }
      case BOOL -> value < 0.5 ? 0 : 1;
      case INT8, INT16, INT32, INT64 ->
          Math.clamp(Math.rint(value), -span / 2, Math.floor(Math.nextDown(span / 2)));
      case UINT8, UINT16, UINT32, UINT64 ->
          Math.clamp(Math.rint(value), 0, Math.floor(Math.nextDown(span)));
    };
  }

  private static byte[] reversed(byte[] bytes) {
    byte[] other = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      other[i] = bytes[bytes.length - 1 - i];
    }
    return other;
  }
}
