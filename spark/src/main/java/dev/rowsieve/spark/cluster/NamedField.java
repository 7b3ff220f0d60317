package dev.rowsieve.spark.cluster;

import dev.rowsieve.formats.table.TableColumn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/// A column of a table or a field of its structs, with nested arrays flattened.
///
/// @param field has the whole path as its name, and the type of `cells`
public record NamedField(StructField field, Column cells, TableColumn description) {
  /// Each struct is followed by its fields.
  public static List<NamedField> allOf(StructType schema) {
    List<NamedField> fields = new ArrayList<>();
    for (StructField column : schema.fields()) {
      add(column.name(), column.dataType(), SparkColumns.named(column.name()), false, fields);
    }
    return fields;
  }

  /// The column with this name, or else the field with this path, or else null.
  public static @Nullable NamedField find(StructType schema, String name) {
    return allOf(schema).stream()
        .filter(found -> found.field.name().equals(name))
        .min(Comparator.comparing(found -> found.description.isField()))
        .orElse(null);
  }

  private static void add(
      String name, DataType type, Column cells, boolean isField, List<NamedField> fields) {
    DataType flat = type;
    Column values = cells;
    while (flat instanceof ArrayType outer && outer.elementType() instanceof ArrayType inner) {
      flat = inner;
      values = functions.flatten(values);
    }
    TableColumn description = SparkColumns.describe(DataTypes.createStructField(name, flat, true));
    if (!description.isList()) {
      flat = type;
      values = cells;
    }
    if (isField) {
      description = description.stored(TableColumn.Storage.IN_STRUCT);
    } else if (description.isList() && !(type instanceof ArrayType && flat.equals(type))) {
      description = description.stored(TableColumn.Storage.ELABORATE);
    }
    fields.add(new NamedField(DataTypes.createStructField(name, flat, true), values, description));
    if (type instanceof StructType struct) {
      for (StructField child : struct.fields()) {
        add(
            name + "." + child.name(),
            child.dataType(),
            cells.getField(child.name()),
            true,
            fields);
      }
    }
  }
}
