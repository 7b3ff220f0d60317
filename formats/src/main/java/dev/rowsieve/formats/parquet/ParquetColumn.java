package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.footer.SchemaNode;
import dev.rowsieve.formats.table.TableColumn;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A field of the schema, as a column of the table. It is tied to its pages by its leaf, and never
/// by its name.
///
/// @param leaf of a column that has one value a row; otherwise null
/// @param vectors of a column that has a list of numbers in each row; otherwise null
record ParquetColumn(TableColumn column, @Nullable Leaf leaf, @Nullable VectorColumn vectors) {
  /// The top-level fields, with each struct followed by its own.
  static List<ParquetColumn> allOf(ParquetFile file) {
    List<ParquetColumn> columns = new ArrayList<>();
    file.root().children().forEach(node -> add(file, null, node, columns));
    return columns;
  }

  private static void add(
      ParquetFile file, @Nullable String parent, SchemaNode node, List<ParquetColumn> columns) {
    String name = parent == null ? node.name() : parent + "." + node.name();
    ParquetColumn found = of(file, name, node);
    columns.add(
        parent == null
            ? found
            : new ParquetColumn(
                found.column.stored(TableColumn.Storage.IN_STRUCT), found.leaf, found.vectors));
    if (node.isStruct() && found.vectors == null) {
      node.children().forEach(child -> add(file, name, child, columns));
    }
  }

  private static ParquetColumn of(ParquetFile file, String name, SchemaNode node) {
    List<Leaf> spark = SparkVectorReader.leavesOf(node);
    if (!spark.isEmpty()) {
      return new ParquetColumn(
          TableColumn.list(name, "vector", NumberType.FLOAT64, -1)
              .stored(TableColumn.Storage.ELABORATE),
          null,
          new VectorColumn.Spark(file, spark));
    }
    Leaf leaf = node.items();
    if (leaf == null) {
      return unusable(
          name,
          switch (node.logical().kind()) {
            case LIST -> "nested list";
            case MAP -> "map";
            default -> "struct";
          });
    }
    NumberType type = LeafTypes.numberType(leaf);
    int depth = leaf.maxRepetition();
    String typeName = "list<".repeat(depth) + LeafTypes.name(leaf) + ">".repeat(depth);
    if (depth == 0) {
      return new ParquetColumn(
          type == null
              ? TableColumn.other(name, typeName, TableColumn.AsId.TEXT)
              : TableColumn.number(name, typeName, type),
          leaf,
          null);
    }
    return type == null
        ? unusable(name, typeName)
        : new ParquetColumn(
            TableColumn.list(name, typeName, type, -1)
                .stored(depth > 1 ? TableColumn.Storage.ELABORATE : TableColumn.Storage.PLAIN),
            null,
            new VectorColumn.Lists(file, leaf));
  }

  private static ParquetColumn unusable(String name, String typeName) {
    return new ParquetColumn(
        TableColumn.other(name, typeName, TableColumn.AsId.NOTHING), null, null);
  }

  String name() {
    return column.name();
  }
}
