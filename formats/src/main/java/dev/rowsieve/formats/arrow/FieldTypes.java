package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.copy.ValueCoder;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.DataRule.Label;
import dev.rowsieve.formats.table.TableColumn;
import dev.rowsieve.formats.table.TableColumn.Content;
import dev.rowsieve.formats.table.TableColumn.Storage;
import dev.rowsieve.formats.table.TensorOrder;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/// Interprets the type of one field.
final class FieldTypes {
  private static final String EXTENSION = "ARROW:extension:name";

  private FieldTypes() {}

  /// Describes a field with all its lists.
  ///
  /// @param structs those that hold it
  /// @param start where its parts begin
  static ArrowColumn column(
      String name, Field field, List<ArrowColumn.Level> structs, ArrowColumn.Slot start) {
    List<ArrowColumn.Level> path = new ArrayList<>(structs);
    Field item = field;
    ArrowColumn.Slot slot = start;
    Field tensor = null;
    double width = 1;
    boolean isCoded = false;
    for (ArrowColumn.Level list; (list = list(item, slot)) != null; item = item.children(0)) {
      path.add(list);
      width = list.varies() || width < 0 ? -1 : width * list.size();
      tensor = isExtension(item, "arrow.fixed_shape_tensor") && !list.varies() ? item : tensor;
      isCoded |= item.dictionary() != null;
      // Its own buffers are the validity, the offsets and the sizes, as far as it has them.
      int buffers = list.isView() ? 3 : list.varies() ? 2 : 1;
      slot = new ArrowColumn.Slot(slot.node() + 1, slot.buffer() + buffers, slot.views());
    }
    int depth = path.size() - structs.size();
    TableColumn column = depth == 0 ? scalar(name, field) : vectors(name, field, item, width);
    TensorOrder order = null;
    try {
      order =
          tensor == null
              ? null
              : TensorOrder.of(metadata(tensor, "ARROW:extension:metadata"), listSize(tensor));
    } catch (IllegalArgumentException e) {
      column = column.as(Content.UNREADABLE_LIST, String.valueOf(e.getMessage()));
    }
    if (column.isList() && (isCoded || item.dictionary() != null)) {
      column = column.as(Content.UNREADABLE_LIST, column.typeName());
    }
    if (!structs.isEmpty()) {
      column = column.stored(Storage.IN_STRUCT);
    } else if (depth > 1 || (depth == 1 && path.getFirst().isView())) {
      column = column.stored(Storage.ELABORATE);
    }
    Label label = depth > 0 && item.dictionary() != null ? null : label(item);
    return new ArrowColumn(
        label == null ? column : label.mark(column), List.copyOf(path), item, slot, label, order);
  }

  private static TableColumn scalar(String name, Field field) {
    NumberType type = field.dictionary() == null ? numberType(field) : null;
    if (type != null) {
      return TableColumn.number(name, name(field), type);
    }
    TableColumn other = TableColumn.other(name, name(field), IdCells.kindOf(field));
    return isVariableTensor(field)
        ? other.as(Content.UNREADABLE_LIST, "tensor of variable shape")
        : other;
  }

  private static TableColumn vectors(String name, Field field, Field item, double width) {
    NumberType type = numberType(item);
    return type == null
        ? TableColumn.other(name, name(field), TableColumn.AsId.NOTHING)
        : TableColumn.list(name, name(field), type, (int) width);
  }

  /// Whether its fields are columns in their own right.
  static boolean isStruct(Field field) {
    return field.typeType() == Type.Struct_
        && field.dictionary() == null
        && !isVariableTensor(field);
  }

  private static boolean isVariableTensor(Field field) {
    return isExtension(field, "arrow.variable_shape_tensor");
  }

  /// Null unless the field is a list.
  private static ArrowColumn.@Nullable Level list(Field field, ArrowColumn.Slot start) {
    return switch (field.childrenLength() == 1 ? field.typeType() : Type.NONE) {
      case Type.FixedSizeList -> new ArrowColumn.Level(start, listSize(field), 0, false);
      case Type.List -> new ArrowColumn.Level(start, 0, Integer.BYTES, false);
      case Type.LargeList -> new ArrowColumn.Level(start, 0, Long.BYTES, false);
      case Type.ListView -> new ArrowColumn.Level(start, 0, Integer.BYTES, true);
      case Type.LargeListView -> new ArrowColumn.Level(start, 0, Long.BYTES, true);
      default -> null;
    };
  }

  private static int listSize(Field field) {
    return Math.max(0, ((FixedSizeList) field.type(new FixedSizeList())).listSize());
  }

  private static @Nullable Label label(Field field) {
    if (field.dictionary() != null) {
      return Label.CATEGORY;
    }
    if (field.typeType() == Type.Duration) {
      return Label.DURATION;
    }
    return isExtension(field, "pandas.period") ? Label.PERIOD : null;
  }

  private static boolean isExtension(Field field, String name) {
    return name.equals(metadata(field, EXTENSION));
  }

  private static @Nullable String metadata(Field field, String key) {
    return value(key, field.customMetadataLength(), field::customMetadata);
  }

  /// Looks up a key among the metadata of a field or a schema.
  static @Nullable String value(String key, int count, IntFunction<KeyValue> pairs) {
    for (int i = 0; i < count; i++) {
      if (key.equals(pairs.apply(i).key())) {
        return pairs.apply(i).value();
      }
    }
    return null;
  }

  /// What the values are read as, or null if they are no numbers. Ignores a dictionary.
  static @Nullable NumberType numberType(Field field) {
    return switch (field.typeType()) {
      // Half, single and double are numbered 0, 1 and 2.
      case Type.FloatingPoint ->
          NumberType.find(
              'f', Short.BYTES << ((FloatingPoint) field.type(new FloatingPoint())).precision());
      case Type.Int -> integerType((Int) field.type(new Int()));
      case Type.Duration -> NumberType.INT64;
      case Type.Decimal -> decimal(field) == null ? null : NumberType.FLOAT64;
      default -> null;
    };
  }

  /// Null unless the batches hold the field's numbers themselves.
  static @Nullable ValueCoder coder(Field field, ByteOrder order) {
    NumberType type = field.dictionary() == null ? numberType(field) : null;
    if (type == null) {
      return null;
    }
    Decimal decimal = decimal(field);
    if (decimal == null) {
      return ValueCoder.of(type, order);
    }
    var stored =
        (org.apache.arrow.flatbuf.Decimal) field.type(new org.apache.arrow.flatbuf.Decimal());
    return ValueCoder.of(decimal, stored.precision(), order);
  }

  static @Nullable NumberType integerType(Int type) {
    return NumberType.find(type.isSigned() ? 'i' : 'u', type.bitWidth() / Byte.SIZE);
  }

  static @Nullable Decimal decimal(Field field) {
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

  /// Names a type for people, such as `large_utf8` for `LargeUtf8`.
  private static String name(Field field) {
    if (field.dictionary() != null) {
      return "dictionary";
    }
    NumberType number = numberType(field);
    if (number != null && field.typeType() != Type.Decimal && field.typeType() != Type.Duration) {
      return number.label();
    }
    String camelCase = Type.name(field.typeType()).replace("_", "");
    String name = camelCase.replaceAll("(?<=.)(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
    ArrowColumn.Level list = list(field, new ArrowColumn.Slot(0, 0, 0));
    return list == null
        ? name
        : name
            + "<"
            + name(field.children(0))
            + ">"
            + (list.varies() ? "" : "[" + list.size() + "]");
  }
}
