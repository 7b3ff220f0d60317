package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.matrix.NumberType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A top-level field of a schema.
///
/// @param typeName for people, such as `utf8` or `list<float32>`
/// @param numbers the type of the column, or of its list's items; null if they are not numbers
/// @param width the values in one row, for [Shape#SCALAR] and [Shape#FIXED_LIST]
/// @param start where its parts begin in every record batch
record Column(
    String name,
    String typeName,
    Shape shape,
    @Nullable NumberType numbers,
    int width,
    Slot start) {

  enum Shape {
    SCALAR,
    FIXED_LIST,
    VARIABLE_LIST
  }

  /// A place in the flat lists of a record batch.
  ///
  /// @param buffer does not count the data buffers of view fields, whose number varies by batch
  /// @param views how many view fields come before
  record Slot(int node, int buffer, int views) {}

  boolean holdsNumbers(Shape expected) {
    return numbers != null && shape == expected;
  }

  /// For a column that holds numbers.
  NumberType numberType() {
    return Objects.requireNonNull(numbers);
  }
}
