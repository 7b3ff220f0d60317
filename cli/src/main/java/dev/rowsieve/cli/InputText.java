package dev.rowsieve.cli;

import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import java.util.ArrayList;
import java.util.List;

/// Describes an input for people.
final class InputText {
  private InputText() {}

  static String of(FileMatrix matrix) {
    Description found = matrix.description();
    String size = Wording.bytes((double) matrix.file().size());
    StringBuilder text = new StringBuilder();
    text.append(
        Wording.entry("Input", matrix.file().path() + " (" + found.format() + ", " + size + ")"));
    text.append(
        Wording.entry(
            "Matrix",
            Wording.count(found.rowCount(), "row")
                + " x "
                + Wording.count(found.columnCount(), "column")
                + ", "
                + found.type().label()));
    if (!found.columnsUsed().isEmpty()) {
      text.append(Wording.entry("Columns used", Wording.list(found.columnsUsed())));
    }
    List<String> leftOut = new ArrayList<>();
    for (Description.LeftOut column : found.columnsLeftOut()) {
      leftOut.add(column.name() + " (" + column.type() + ")");
    }
    if (!leftOut.isEmpty()) {
      text.append(Wording.entry("Columns left out", Wording.list(leftOut)));
    }
    return text.toString();
  }
}
