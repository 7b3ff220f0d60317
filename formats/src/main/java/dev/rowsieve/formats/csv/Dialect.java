package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.table.Choice;
import java.util.BitSet;
import java.util.List;

/// All that it takes to read the rows of a text table.
///
/// @param start the position of the first row
/// @param firstLine the number of its line, from 1
/// @param names one for each cell of a row
/// @param marks the decimal mark of each column
/// @param empty the columns that were left out because the sample has no value in them
@SuppressWarnings("ArrayRecordComponent")
record Dialect(
    byte delimiter,
    int start,
    int firstLine,
    List<String> names,
    byte[] marks,
    Choice choice,
    BitSet empty) {
  int width() {
    return names.size();
  }
}
