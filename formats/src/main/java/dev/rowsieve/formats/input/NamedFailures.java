package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.table.Quoted;
import java.util.List;

/// Puts the names of files and columns into what the engine says of an input.
final class NamedFailures {
  private NamedFailures() {}

  static RowsieveException named(RowsieveException failure, Input input, ShardSet shards) {
    RowsieveException.Kind kind = failure.kind();
    if ((kind != RowsieveException.Kind.INPUT && kind != RowsieveException.Kind.OPTION)
        || failure.place().isPresent()) {
      return failure;
    }
    String place = input.name();
    String finding = String.valueOf(failure.getMessage());
    if (failure.getCause() instanceof GapRule.GapFound gap) {
      long row = gap.row();
      for (int i = 0; i < input.files().size() && row >= 0; i++) {
        place = input.files().get(i).name();
        if (row < shards.rowCount(i) || shards.rowCount(i) == Description.UNKNOWN) {
          break;
        }
        row -= shards.rowCount(i);
      }
      List<String> names = input.description().columnNames();
      finding =
          gap.finding(
              "row "
                  + row
                  + (row == gap.row() ? "" : " (row " + gap.row() + " of the whole input)"),
              names.isEmpty()
                  ? Integer.toString(gap.column())
                  : Quoted.of(names.get(gap.column())));
    }
    // What was odd in the lines may well be the cause.
    String also = input.warnings().isEmpty() ? "" : " Note that in " + input.warnings().getFirst();
    return new RowsieveException(kind, place, finding + also, failure);
  }
}
