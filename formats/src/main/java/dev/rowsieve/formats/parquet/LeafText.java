package dev.rowsieve.formats.parquet;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.schema.ColumnSchema;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Field;
import dev.rowsieve.formats.table.IdText;
import dev.rowsieve.formats.text.Encodings;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/// Reads the values of a [Leaf] as ids.
record LeafText(Field field, ColumnSchema schema) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long NANOS_PER_DAY = 86_400_000_000_000L;

  /// One cell of the reader's batch.
  @Nullable String cell(ColumnReader reader, int row) {
    if (reader.getLeafValidity().isNull(row)) {
      return null;
    }
    return switch (schema.type()) {
      case BOOLEAN -> Boolean.toString(reader.getBooleans()[row]);
      case FLOAT -> Float.toString(reader.getFloats()[row]);
      case DOUBLE -> Double.toString(reader.getDoubles()[row]);
      case INT32, INT64 -> text(new LeafNumbers(field, schema).integers(reader).applyAsLong(row));
      default ->
          text(
              Arrays.copyOfRange(
                  reader.getBinaryValues(),
                  reader.getBinaryOffsets()[row],
                  reader.getBinaryOffsets()[row + 1]));
    };
  }

  private String text(long value) {
    return switch (schema.logicalType()) {
      case LogicalType.DateType _ -> IdText.date(value);
      case LogicalType.TimestampType type ->
          IdText.timestamp(
              value,
              switch (type.unit()) {
                case MILLIS -> 1_000;
                case MICROS -> 1_000_000;
                case NANOS -> 1_000_000_000;
              },
              type.isAdjustedToUTC());
      case LogicalType.DecimalType type when field.kind() != Field.Kind.OTHER ->
          BigDecimal.valueOf(value, type.scale()).toPlainString();
      case null, default ->
          field.type() == NumberType.UINT64 ? Long.toUnsignedString(value) : Long.toString(value);
    };
  }

  private String text(byte[] bytes) {
    ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (schema.type() == PhysicalType.INT96) {
      // Impala's and old Spark's timestamps: nanoseconds in the day, and the Julian day.
      return IdText.timestamp(
          words.getLong() + (words.getInt() - JULIAN_DAY_OF_1970) * NANOS_PER_DAY,
          1_000_000_000,
          false);
    }
    return switch (schema.logicalType()) {
      case LogicalType.DecimalType type when field.kind() != Field.Kind.OTHER ->
          new Decimal(bytes.length, type.scale())
              .exact(bytes, 0, ByteOrder.BIG_ENDIAN)
              .toPlainString();
      case LogicalType.Float16Type _ -> Float.toString(Float.float16ToFloat(words.getShort()));
      case LogicalType.UuidType _ ->
          new UUID(words.order(ByteOrder.BIG_ENDIAN).getLong(), words.getLong()).toString();
      case null, default ->
          schema.type() == PhysicalType.BYTE_ARRAY
              ? Encodings.text(bytes, 0, bytes.length)
              : HexFormat.of().formatHex(bytes);
    };
  }
}
