package dev.rowsieve.formats.arrow.copy;

import dev.rowsieve.formats.copy.ValueCoder;

/// A field of numbers that holds cells of the matrix.
///
/// @param column its column of the matrix, or [#ALL_COLUMNS] if its lists are whole rows
/// @param width the values that it has for each row
public record EditedField(int column, int width, ValueCoder coder) {
  public static final int ALL_COLUMNS = -1;
}
