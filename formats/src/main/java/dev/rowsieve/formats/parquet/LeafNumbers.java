package dev.rowsieve.formats.parquet;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.ColumnSchema;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Field;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/// Reads the values of a [Leaf] as numbers.
record LeafNumbers(Field field, ColumnSchema schema) {
  /// Copies `count` values of the reader's batch, from number `first` on, to the start of `target`.
  void copy(ColumnReader reader, int first, int count, NumberType delivered, MemorySegment target) {
    Precision precision = delivered.precision();
    if (schema.type() == PhysicalType.FLOAT && delivered == NumberType.FLOAT32) {
      MemorySegment.copy(
          reader.getFloats(), first, target, ValueLayout.JAVA_FLOAT_UNALIGNED, 0, count);
    } else if (schema.type() == PhysicalType.DOUBLE && delivered == NumberType.FLOAT64) {
      MemorySegment.copy(
          reader.getDoubles(), first, target, ValueLayout.JAVA_DOUBLE_UNALIGNED, 0, count);
    } else {
      IntToDoubleFunction values = values(reader);
      Validity validity = reader.getLeafValidity();
      for (int i = 0; i < count; i++) {
        precision.set(target, i, validity.isNull(first + i) ? 0 : values.applyAsDouble(first + i));
      }
    }
    Validity validity = reader.getLeafValidity();
    for (int i = 0; validity.hasNulls() && i < count; i++) {
      if (validity.isNull(first + i)) {
        precision.setMissing(target, i);
      }
    }
  }

  private IntToDoubleFunction values(ColumnReader reader) {
    int scale =
        schema.logicalType() instanceof LogicalType.DecimalType decimal ? decimal.scale() : 0;
    return switch (schema.type()) {
      case FLOAT -> {
        float[] floats = reader.getFloats();
        yield i -> floats[i];
      }
      case INT32, INT64 -> {
        IntToLongFunction integers = integers(reader);
        Decimal decimal = new Decimal(Long.BYTES, scale);
        yield field.type() == NumberType.UINT64
            ? i -> NumberType.unsigned(integers.applyAsLong(i))
            : scale == 0
                ? i -> (double) integers.applyAsLong(i)
                : i -> decimal.nearest(integers.applyAsLong(i));
      }
      default -> {
        byte[] bytes = reader.getBinaryValues();
        int[] offsets = reader.getBinaryOffsets();
        yield field.type() == NumberType.FLOAT16
            ? i ->
                Float.float16ToFloat(
                    (short) ((bytes[offsets[i]] & 0xff) | bytes[offsets[i] + 1] << Byte.SIZE))
            : i ->
                new Decimal(offsets[i + 1] - offsets[i], scale)
                    .nearest(bytes, offsets[i], ByteOrder.BIG_ENDIAN);
      }
    };
  }

  IntToLongFunction integers(ColumnReader reader) {
    if (schema.type() == PhysicalType.INT64) {
      long[] longs = reader.getLongs();
      return i -> longs[i];
    }
    int[] ints = reader.getInts();
    return field.type().kind() == 'u' ? i -> Integer.toUnsignedLong(ints[i]) : i -> ints[i];
  }
}
