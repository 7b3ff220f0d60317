package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.bytes.NamedSource;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;

/// Where each column lies in a record batch, which lists the nodes and buffers of all fields depth
/// first. To find one column, every field before it has to be counted, whatever its type.
final class SchemaLayout {
  static final int DEEPEST_NESTING = 64;
  static final int MOST_FIELDS = 1 << 21;

  private final NamedSource file;
  private final short version;
  private final ByteOrder order;
  private final List<ArrowColumn> columns = new ArrayList<>();
  private int nodes;
  private int buffers;
  private int views;

  SchemaLayout(NamedSource file, Schema schema, short version) {
    this.file = file;
    this.version = version;
    order = schema.endianness() == Endianness.Big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    for (int i = 0; i < schema.fieldsLength(); i++) {
      addColumn("", schema.fields(i), List.of());
    }
  }

  private SchemaLayout(SchemaLayout table, ArrowColumn coded) {
    file = table.file;
    version = table.version;
    order = table.order;
    columns.add(new ArrowColumn(coded.field(), List.of(), coded.stored(), end(), null, null));
    nodes = 1;
    buffers = bufferCount(coded.stored());
    views = hasViews(coded.stored()) ? 1 : 0;
  }

  /// The layout of the batches that hold a column's dictionary, whose values have no children.
  SchemaLayout ofDictionary(ArrowColumn coded) {
    return new SchemaLayout(this, coded);
  }

  private static boolean hasViews(Field field) {
    return field.typeType() == Type.BinaryView || field.typeType() == Type.Utf8View;
  }

  /// Each struct is followed by its fields.
  List<ArrowColumn> columns() {
    return columns;
  }

  ByteOrder order() {
    return order;
  }

  /// The place after the last column.
  ArrowColumn.Slot end() {
    return new ArrowColumn.Slot(nodes, buffers, views);
  }

  private void addColumn(String prefix, Field field, List<ArrowColumn.Level> structs) {
    String name = prefix + Objects.requireNonNullElse(field.name(), "");
    ArrowColumn.Slot start = end();
    boolean isStruct = FieldTypes.isStruct(field);
    stepOver(field, structs.size(), !isStruct);
    columns.add(FieldTypes.column(name, field, structs, start));
    if (isStruct) {
      List<ArrowColumn.Level> path = new ArrayList<>(structs);
      path.add(new ArrowColumn.Level(start, 1, 0, false));
      for (int i = 0; i < field.childrenLength(); i++) {
        addColumn(name + ".", field.children(i), path);
      }
    }
  }

  private void stepOver(Field field, int depth, boolean withChildren) {
    if (depth > DEEPEST_NESTING || ++nodes > MOST_FIELDS) {
      throw tooComplex();
    }
    if (field.dictionary() != null) {
      // The batch holds validity and indices; the values are in a message of their own.
      buffers += 2;
      requireShallow(field, depth);
      return;
    }
    buffers += bufferCount(field);
    views += hasViews(field) ? 1 : 0;
    for (int i = 0; withChildren && i < field.childrenLength(); i++) {
      stepOver(field.children(i), depth + 1, true);
    }
  }

  /// The lists among a dictionary's values are followed too, to name their type.
  private void requireShallow(Field field, int depth) {
    if (depth > DEEPEST_NESTING) {
      throw tooComplex();
    }
    if (field.childrenLength() == 1) {
      requireShallow(field.children(0), depth + 1);
    }
  }

  private RuntimeException tooComplex() {
    return file.refusal(
        "the schema nests over 64 deep or has over 2 million fields. Write a simpler table.");
  }

  private int bufferCount(Field field) {
    return switch (field.typeType()) {
      case Type.Null, Type.RunEndEncoded -> 0;
      case Type.Struct_, Type.FixedSizeList -> 1;
      case Type.Int, Type.FloatingPoint, Type.Decimal, Type.Bool, Type.FixedSizeBinary -> 2;
      case Type.Date, Type.Time, Type.Timestamp, Type.Interval, Type.Duration -> 2;
      case Type.List, Type.LargeList, Type.Map, Type.BinaryView, Type.Utf8View -> 2;
      case Type.Binary, Type.Utf8, Type.LargeBinary, Type.LargeUtf8 -> 3;
      case Type.ListView, Type.LargeListView -> 3;
      case Type.Union -> {
        boolean dense = ((Union) field.type(new Union())).mode() == UnionMode.Dense;
        boolean hasValidity = version < MetadataVersion.V5;
        yield 1 + (dense ? 1 : 0) + (hasValidity ? 1 : 0);
      }
      default ->
          throw file.refusal(
              "field '" + field.name() + "' has an unknown Arrow type. Write the file without it.");
    };
  }
}
