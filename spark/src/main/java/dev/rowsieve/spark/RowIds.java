package dev.rowsieve.spark;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.folder.PathColumns;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.spark.cluster.NamedField;
import dev.rowsieve.spark.cluster.PartitionRange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/// The id columns of the command: the table's own, and where it has none of a name, the
/// [PathColumns].
///
/// @param fields all of them, in the order in which they were named
/// @param own the names of the table's own
record RowIds(List<StructField> fields, List<String> own, PathColumns paths)
    implements Serializable {
  static RowIds of(List<String> names, StructType table, PathColumns paths) {
    List<StructField> fields = new ArrayList<>();
    List<String> own = new ArrayList<>();
    for (String name : names) {
      NamedField stored = NamedField.find(table, name);
      // A name that is neither is left for the choice of columns to refuse.
      if (stored != null || !paths.names().contains(name)) {
        own.add(name);
      }
      fields.add(
          stored != null
              ? stored.field()
              : DataTypes.createStructField(
                  name, paths.isInteger(name) ? DataTypes.LongType : DataTypes.StringType, true));
    }
    return new RowIds(fields, own, paths);
  }

  List<ColumnRoles.Id> described() {
    return fields.stream()
        .map(field -> new ColumnRoles.Id(field.name(), field.dataType().equals(DataTypes.LongType)))
        .toList();
  }

  /// Selects the table's own id columns.
  Dataset<Row> stored(Dataset<Row> table) {
    return table.select(
        own.stream()
            .map(name -> requireNonNull(NamedField.find(table.schema(), name)).cells())
            .toArray(Column[]::new));
  }

  /// Gives all id cells of a row of the partition, from its number there and its row of [#stored].
  BiFunction<Integer, Row, List<@Nullable Object>> cellsIn(PartitionRange range) {
    int shard = paths.shards().indexOf(range.source());
    return (row, stored) -> {
      List<@Nullable Object> cells = new ArrayList<>();
      for (StructField field : fields) {
        int place = own.indexOf(field.name());
        if (place >= 0) {
          cells.add(stored.get(place));
        } else {
          String text = paths.cell(field.name(), shard, range.rowInSource() + row);
          cells.add(
              text != null && field.dataType().equals(DataTypes.LongType)
                  ? Long.valueOf(text)
                  : text);
        }
      }
      return cells;
    };
  }
}
