package dev.rowsieve.formats.parquet;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.Validity;
import dev.hardwood.schema.ColumnSchema;
import dev.hardwood.schema.FileSchema;
import dev.hardwood.schema.SchemaNode;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Field;
import dev.rowsieve.formats.table.IdText;
import dev.rowsieve.formats.text.Encodings;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/// A column as Parquet stores it, and how its values are read.
///
/// @param schema of the column, or of its list's items
record Leaf(Field field, ColumnSchema schema) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long NANOS_PER_DAY = 86_400_000_000_000L;

  /// One for each top-level column.
  static List<Leaf> allOf(FileSchema schema) {
    List<Leaf> leaves = new ArrayList<>();
    schema.getRootNode().children().forEach(node -> collect(schema, node, leaves));
    return leaves;
  }

  private static void collect(FileSchema schema, SchemaNode node, List<Leaf> leaves) {
    String name = node.name();
    ColumnSchema first = firstLeaf(schema, node);
    if (!(node instanceof SchemaNode.GroupNode group)) {
      leaves.add(first.maxRepetitionLevel() == 0 ? scalar(name, first) : list(name, first));
    } else if (group.isList()
        && group.getListElement() instanceof SchemaNode.PrimitiveNode
        && first.maxRepetitionLevel() == 1) {
      leaves.add(list(name, first));
    } else {
      leaves.add(
          new Leaf(
              Field.other(
                  name,
                  group.isList() ? "nested list" : group.isMap() ? "map" : "struct",
                  Field.AsId.NOTHING),
              first));
    }
  }

  private static ColumnSchema firstLeaf(FileSchema schema, SchemaNode node) {
    return node instanceof SchemaNode.GroupNode group
        ? firstLeaf(schema, group.children().getFirst())
        : schema.getColumn(((SchemaNode.PrimitiveNode) node).columnIndex());
  }

  private static Leaf scalar(String name, ColumnSchema column) {
    NumberType type = numberType(column);
    return new Leaf(
        type == null
            ? Field.other(name, typeName(column), Field.AsId.TEXT)
            : Field.number(name, typeName(column), type),
        column);
  }

  private static Leaf list(String name, ColumnSchema item) {
    NumberType type = numberType(item);
    String typeName = "list<" + typeName(item) + ">";
    return new Leaf(
        type == null
            ? Field.other(name, typeName, Field.AsId.NOTHING)
            : Field.list(name, typeName, type, -1),
        item);
  }

  private static @Nullable NumberType numberType(ColumnSchema column) {
    return switch (column.logicalType()) {
      case LogicalType.IntType type ->
          NumberType.find(type.isSigned() ? 'i' : 'u', type.bitWidth() / Byte.SIZE);
      case LogicalType.DecimalType type ->
          Math.abs((long) type.scale()) <= Decimal.LARGEST_SCALE ? NumberType.FLOAT64 : null;
      case LogicalType.Float16Type _ -> NumberType.FLOAT16;
      case null ->
          switch (column.type()) {
            case INT32 -> NumberType.INT32;
            case INT64 -> NumberType.INT64;
            case FLOAT -> NumberType.FLOAT32;
            case DOUBLE -> NumberType.FLOAT64;
            default -> null;
          };
      default -> null;
    };
  }

  private static String typeName(ColumnSchema column) {
    NumberType type = numberType(column);
    if (type != null && !(column.logicalType() instanceof LogicalType.DecimalType)) {
      return type.label();
    }
    String name =
        column.logicalType() == null
            ? column.type().name()
            : column.logicalType().getClass().getSimpleName();
    return name.replace("Type", "").toLowerCase(Locale.ROOT);
  }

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

  private IntToLongFunction integers(ColumnReader reader) {
    if (schema.type() == PhysicalType.INT64) {
      long[] longs = reader.getLongs();
      return i -> longs[i];
    }
    int[] ints = reader.getInts();
    return field.type().kind() == 'u' ? i -> Integer.toUnsignedLong(ints[i]) : i -> ints[i];
  }

  /// One cell of the reader's batch, as an id.
  @Nullable String text(ColumnReader reader, int row) {
    if (reader.getLeafValidity().isNull(row)) {
      return null;
    }
    return switch (schema.type()) {
      case BOOLEAN -> Boolean.toString(reader.getBooleans()[row]);
      case FLOAT -> Float.toString(reader.getFloats()[row]);
      case DOUBLE -> Double.toString(reader.getDoubles()[row]);
      case INT32, INT64 -> text(integers(reader).applyAsLong(row));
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
