package dev.rowsieve.formats.parquet;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.schema.ColumnSchema;
import dev.hardwood.schema.FileSchema;
import dev.hardwood.schema.SchemaNode;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// A column as Parquet stores it.
///
/// @param schema of the column, or of its list's items
record Leaf(Field field, ColumnSchema schema) {
  LeafNumbers numbers() {
    return new LeafNumbers(field, schema);
  }

  LeafText text() {
    return new LeafText(field, schema);
  }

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
}
