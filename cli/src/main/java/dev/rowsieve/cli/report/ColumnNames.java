package dev.rowsieve.cli.report;

import dev.rowsieve.formats.summary.ImageShape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The names of the matrix's columns, or their places if they have none.
record ColumnNames(List<String> names, @Nullable ImageShape shape) {

  /// Returns the name as markup.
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
