package dev.rowsieve.formats.arrow.writer;

import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import org.jspecify.annotations.Nullable;

/// A column of an Arrow file that is written.
///
/// @param type null for text
/// @param listSize the values in each row's `fixed_size_list`; 0 for a column that is no list
public record OutputColumn(String name, @Nullable NumberType type, int listSize) {
  /// The name of the list column that holds a matrix's rows.
  public static final String VALUES = "values";

  public static OutputColumn listOf(Description matrix) {
    return new OutputColumn(VALUES, matrix.type(), matrix.columnCount());
  }

  public static OutputColumn of(ColumnRoles.Id id) {
    return new OutputColumn(id.name(), id.isInteger() ? NumberType.INT64 : null, 0);
  }
}
