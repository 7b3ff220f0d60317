package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Field;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/// Interprets the type of one field.
final class FieldTypes {
  private FieldTypes() {}

  static Column column(org.apache.arrow.flatbuf.Field field, Column.Slot start) {
    String name = Objects.requireNonNullElse(field.name(), "");
    byte tag = field.typeType();
    boolean isList =
        field.dictionary() == null
            && field.childrenLength() == 1
            && (tag == Type.FixedSizeList || tag == Type.List || tag == Type.LargeList);
    if (!isList) {
      NumberType type = field.dictionary() == null ? numberType(field) : null;
      Field.AsId asId = IdCells.kindOf(field);
      return new Column(
          type == null
              ? Field.other(name, name(field), asId)
              : Field.number(name, name(field), type),
          field,
          0,
          start);
    }
    var item = field.children(0);
    int width =
        tag == Type.FixedSizeList
            ? Math.max(0, ((FixedSizeList) field.type(new FixedSizeList())).listSize())
            : -1;
    String typeName = name(field) + "<" + name(item) + ">" + (width < 0 ? "" : "[" + width + "]");
    NumberType type = item.dictionary() == null ? numberType(item) : null;
    return new Column(
        type == null
            ? Field.other(name, typeName, Field.AsId.NOTHING)
            : Field.list(name, typeName, type, width),
        item,
        tag == Type.List ? Integer.BYTES : tag == Type.LargeList ? Long.BYTES : 0,
        start);
  }

  /// What the values are read as, or null if they are no numbers. Ignores a dictionary.
  static @Nullable NumberType numberType(org.apache.arrow.flatbuf.Field field) {
    return switch (field.typeType()) {
      // Half, single and double are numbered 0, 1 and 2.
      case Type.FloatingPoint ->
          NumberType.find(
              'f', Short.BYTES << ((FloatingPoint) field.type(new FloatingPoint())).precision());
      case Type.Int -> integerType((Int) field.type(new Int()));
      case Type.Decimal -> decimal(field) == null ? null : NumberType.FLOAT64;
      default -> null;
    };
  }

  static @Nullable NumberType integerType(Int type) {
    return NumberType.find(type.isSigned() ? 'i' : 'u', type.bitWidth() / Byte.SIZE);
  }

  static @Nullable Decimal decimal(org.apache.arrow.flatbuf.Field field) {
    if (field.typeType() != Type.Decimal) {
      return null;
    }
    var type =
        (org.apache.arrow.flatbuf.Decimal) field.type(new org.apache.arrow.flatbuf.Decimal());
    boolean known =
        List.of(32, 64, 128, 256).contains(type.bitWidth())
            && Math.abs((long) type.scale()) <= Decimal.LARGEST_SCALE;
    return known ? new Decimal(type.bitWidth() / Byte.SIZE, type.scale()) : null;
  }

  /// Such as `large_utf8` for the type `LargeUtf8`.
  private static String name(org.apache.arrow.flatbuf.Field field) {
    if (field.dictionary() != null) {
      return "dictionary";
    }
    NumberType number = numberType(field);
    if (number != null && field.typeType() != Type.Decimal) {
      return number.label();
    }
    String camelCase = Type.name(field.typeType()).replace("_", "");
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < camelCase.length(); i++) {
      char letter = camelCase.charAt(i);
      name.append(i > 0 && Character.isUpperCase(letter) ? "_" : "");
      name.append(Character.toLowerCase(letter));
    }
    return name.toString();
  }
}
