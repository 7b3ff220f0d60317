package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.Origin;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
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
  private static final int DEEPEST_NESTING = 64;
  private static final int MOST_FIELDS = 1 << 21;

  private final Origin file;
  private final short version;
  private final ByteOrder order;
  private final List<Column> columns = new ArrayList<>();
  private int nodes;
  private int buffers;
  private int views;

  SchemaLayout(Origin file, Schema schema, short version) {
    this.file = file;
    this.version = version;
    order = schema.endianness() == Endianness.Big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    for (int i = 0; i < schema.fieldsLength(); i++) {
      Column.Slot start = end();
      stepOver(schema.fields(i), 0);
      columns.add(FieldTypes.column(schema.fields(i), start));
    }
  }

  private SchemaLayout(SchemaLayout table, Column coded) {
    file = table.file;
    version = table.version;
    order = table.order;
    columns.add(new Column(coded.field(), coded.stored(), 0, end()));
    nodes = 1;
    buffers = bufferCount(coded.stored());
    views = hasViews(coded.stored()) ? 1 : 0;
  }

  /// The layout of the batches that hold a column's dictionary, whose values have no children.
  SchemaLayout ofDictionary(Column coded) {
    return new SchemaLayout(this, coded);
  }

  private static boolean hasViews(Field field) {
    return field.typeType() == Type.BinaryView || field.typeType() == Type.Utf8View;
  }

  List<Column> columns() {
    return columns;
  }

  ByteOrder order() {
    return order;
  }

  /// The place after the last column.
  Column.Slot end() {
    return new Column.Slot(nodes, buffers, views);
  }

  private void stepOver(Field field, int depth) {
    if (depth > DEEPEST_NESTING || ++nodes > MOST_FIELDS) {
      throw file.refusal(
          "the schema nests over 64 deep or has over 2 million fields. Write a simpler table.");
    }
    if (field.dictionary() != null) {
      // The batch holds validity and indices; the values are in a message of their own.
      buffers += 2;
      return;
    }
    buffers += bufferCount(field);
    views += hasViews(field) ? 1 : 0;
    for (int i = 0; i < field.childrenLength(); i++) {
      stepOver(field.children(i), depth + 1);
    }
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
