package dev.rowsieve.formats.table;

import dev.rowsieve.formats.matrix.Description;
import java.util.List;

/// The columns of a table that make the matrix, and those that identify its rows.
///
/// @param values the places of one list column, or of number columns
/// @param description with an unknown row count
/// @param warnings about the choice, which each read of the rows has to pass on
public record ChosenColumns(
    List<Integer> values, List<Integer> ids, Description description, List<String> warnings) {
  public boolean isList() {
    return !description.names().eachColumn();
  }
}
