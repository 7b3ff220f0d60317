package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.table.ChosenColumns;
import java.util.BitSet;
import java.util.List;

/// All that it takes to read the rows of a text table.
///
/// @param start the position of the first row
/// @param firstLine the number of its line, from 1
/// @param names one for each cell of a row
/// @param marks the decimal mark of each column
/// @param empty the columns that were left out because the sample has no value in them
/// @param mayCloseWithTotal whether a last line with a label such as `Total` is not a row
@SuppressWarnings("ArrayRecordComponent")
record CsvDialect(
    CellSyntax syntax,
    int start,
    int firstLine,
    List<String> names,
    byte[] marks,
    ChosenColumns choice,
    BitSet empty,
    boolean mayCloseWithTotal) {
  int columnCount() {
    return choice.description().columnCount();
  }

  int width() {
    return names.size();
  }
}
