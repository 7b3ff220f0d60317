package dev.rowsieve.cli;

import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.input.Shards;
import dev.rowsieve.formats.matrix.Description;
import java.util.ArrayList;
import java.util.List;

/// Describes an input for people.
final class InputText {
  private InputText() {}

  static String of(Input input) {
    Description found = input.description();
    String size = Wording.bytes((double) input.bytes());
    if (input instanceof Shards shards && shards.count() > 1) {
      size += " in " + Wording.count(shards.count(), "shard");
    }
    StringBuilder text = new StringBuilder();
    text.append(Wording.entry("Input", input.name() + " (" + found.format() + ", " + size + ")"));
    if (input instanceof Shards shards && !shards.skipped().isEmpty()) {
      text.append(
          Wording.entry(
              "Files skipped",
              Wording.list(
                  shards.skipped().stream()
                      .map(path -> String.valueOf(path.getFileName()))
                      .toList())));
    }
    text.append(
        Wording.entry(
            "Matrix",
            (found.rowCount() == Description.UNKNOWN
                    ? "uncounted rows"
                    : Wording.count(found.rowCount(), "row"))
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
