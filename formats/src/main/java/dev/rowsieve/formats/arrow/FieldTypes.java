package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.matrix.NumberType;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/// Interprets the type of one field.
final class FieldTypes {
  private FieldTypes() {}

  static Column column(Field field, Column.Slot start) {
    String name = field.name() == null ? "" : field.name();
    Column.Shape shape = shape(field);
    if (shape == Column.Shape.SCALAR) {
      return new Column(name, name(field), shape, numberType(field), 1, start);
    }
    Field item = field.children(0);
    String typeName = name(field) + "<" + name(item) + ">";
    if (shape == Column.Shape.VARIABLE_LIST) {
      return new Column(name, typeName, shape, numberType(item), 0, start);
    }
    int width = ((FixedSizeList) field.type(new FixedSizeList())).listSize();
    return new Column(name, typeName + "[" + width + "]", shape, numberType(item), width, start);
  }

  private static Column.Shape shape(Field field) {
    if (field.dictionary() != null || field.childrenLength() != 1) {
      return Column.Shape.SCALAR;
    }
    return switch (field.typeType()) {
      case Type.FixedSizeList -> Column.Shape.FIXED_LIST;
      case Type.List, Type.LargeList, Type.ListView, Type.LargeListView ->
          Column.Shape.VARIABLE_LIST;
      default -> Column.Shape.SCALAR;
    };
  }

  private static @Nullable NumberType numberType(Field field) {
    if (field.dictionary() != null) {
      return null;
    }
    if (field.typeType() == Type.FloatingPoint) {
      // Half, single and double are numbered 0, 1 and 2.
      int precision = ((FloatingPoint) field.type(new FloatingPoint())).precision();
      return NumberType.find('f', Short.BYTES << precision);
    }
    if (field.typeType() == Type.Int) {
      Int type = (Int) field.type(new Int());
      return NumberType.find(type.isSigned() ? 'i' : 'u', type.bitWidth() / Byte.SIZE);
    }
    return null;
  }

  /// Such as `large_utf8` for the type `LargeUtf8`.
  private static String name(Field field) {
    NumberType number = numberType(field);
    if (number != null) {
      return number.label();
    }
    if (field.dictionary() != null) {
      return "dictionary";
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
