package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.matrix.NumberType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A column of an Arrow file that is written.
///
/// @param type null for text
/// @param listSize the values in each row's `fixed_size_list`; 0 for a column that is no list
public record OutputColumn(String name, @Nullable NumberType type, int listSize) {
  /// One `fixed_size_list` column, called `values`.
  static List<OutputColumn> ofRows(int columnCount, NumberType type) {
    return List.of(new OutputColumn("values", type, columnCount));
  }
}
