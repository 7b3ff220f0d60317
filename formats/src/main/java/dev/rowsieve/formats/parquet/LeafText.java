package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.parquet.encoding.ValueDecoder;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.LogicalType;
import dev.rowsieve.formats.parquet.footer.PhysicalType;
import dev.rowsieve.formats.table.IdText;
import dev.rowsieve.formats.text.Encodings;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.UUID;

/// Writes the values of a [Leaf] as text, for ids.
record LeafText(Leaf leaf) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long NANOS_PER_DAY = 86_400_000_000_000L;

  /// Takes the next value.
  String next(ValueDecoder values) {
    int _ = values.next(1);
    return switch (leaf.physical()) {
      case BOOLEAN -> Boolean.toString(values.bytes()[values.offset()] != 0);
      case FLOAT -> Float.toString(Float.intBitsToFloat(values.intAt(0)));
      case DOUBLE -> Double.toString(Double.longBitsToDouble(values.longAt(0)));
      case INT32, INT64 -> text(LeafNumbers.integer(leaf, values, 0));
      // Impala's and Spark's timestamps: nanoseconds in the day, and the Julian day.
      case INT96 ->
          IdText.timestamp(
              values.longAt(0) + (values.intAt(2) - JULIAN_DAY_OF_1970) * NANOS_PER_DAY,
              1_000_000_000,
              false);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
          text(values.bytes(), values.offset(), values.length());
    };
  }

  private boolean isNumber(LogicalType.Kind kind) {
    return leaf.logical().kind() == kind && LeafTypes.numberType(leaf) != null;
  }

  private String text(long value) {
    LogicalType logical = leaf.logical();
    if (logical.kind() == LogicalType.Kind.DATE) {
      return IdText.date(value);
    }
    if (logical.kind() == LogicalType.Kind.TIMESTAMP) {
      return IdText.timestamp(value, Math.powExact(10L, logical.scale()), logical.isUtc());
    }
    if (isNumber(LogicalType.Kind.DECIMAL)) {
      return BigDecimal.valueOf(value, logical.scale()).toPlainString();
    }
    return LeafNumbers.isUnsigned(leaf) ? Long.toUnsignedString(value) : Long.toString(value);
  }

  private String text(byte[] bytes, int from, int length) {
    if (isNumber(LogicalType.Kind.DECIMAL)) {
      return new Decimal(length, leaf.logical().scale())
          .exact(bytes, from, ByteOrder.BIG_ENDIAN)
          .toPlainString();
    }
    if (isNumber(LogicalType.Kind.FLOAT16)) {
      return Float.toString(LeafNumbers.float16(bytes, from));
    }
    if (leaf.logical().kind() == LogicalType.Kind.UUID && length == 2 * Long.BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(bytes, from, length);
      return new UUID(halves.getLong(), halves.getLong()).toString();
    }
    return leaf.physical() == PhysicalType.BYTE_ARRAY
        ? Encodings.text(bytes, from, length)
        : HexFormat.of().formatHex(bytes, from, from + length);
  }
}
