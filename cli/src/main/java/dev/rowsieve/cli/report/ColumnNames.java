package dev.rowsieve.cli.report;

import dev.rowsieve.formats.result.Tree;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The names of the matrix's columns, or their places if they have none.
record ColumnNames(List<String> names, @Nullable ImageShape shape) {
  static ColumnNames in(Tree summary, @Nullable ImageShape shape) {
    Tree input = summary.get("input");
    return new ColumnNames(
        input.get("columns_named").isTrue() ? input.get("columns_used").texts() : List.of(), shape);
  }

  /// As markup.
  String of(int column) {
    if (column < names.size()) {
      return Html.name(names.get(column));
    }
    return Html.name(
        shape == null
            ? "column " + column
            : "pixel " + column / shape.width() + "," + column % shape.width());
  }
}
