package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/// Describes an input for people, once its counts are known.
final class InputText {
  private InputText() {}

  static String of(Input input) {
    Description found = input.description();
    String size = Wording.bytes((double) input.bytes());
    if (input.files().size() > 1) {
      size += " in " + Wording.count(input.files().size(), "shard");
    }
    List<String> skipped = new ArrayList<>();
    for (Path path : input.skipped()) {
      skipped.add(String.valueOf(path.getFileName()));
    }
    List<String> leftOut = new ArrayList<>();
    for (Names.LeftOut column : found.names().leftOut()) {
      leftOut.add(column.name() + " (" + column.type() + ")");
    }
    List<String> ids = new ArrayList<>();
    for (Names.Id column : found.names().ids()) {
      ids.add(column.name());
    }
    return Wording.entry("Input", input.name() + " (" + found.format() + ", " + size + ")")
        + entry("Files skipped", skipped)
        + entry("Text", dialect(found.names().dialect()))
        + Wording.entry(
            "Matrix",
            Wording.count(found.rowCount(), "row")
                + " x "
                + Wording.count(found.columnCount(), "column")
                + ", "
                + found.type().label())
        + entry("Columns used", found.names().used())
        + entry("Id columns", ids)
        + entry("Columns left out", leftOut);
  }

  private static String entry(String label, List<String> items) {
    return items.isEmpty() ? "" : Wording.entry(label, Wording.list(items));
  }

  private static List<String> dialect(Map<String, Object> text) {
    if (!text.containsKey("delimiter")) {
      return text.isEmpty() ? List.of() : List.of("indices count from " + text.get("first_index"));
    }
    String delimiter = String.valueOf(text.get("delimiter"));
    return List.of(
        "parted by "
            + Map.of(",", "commas", ";", "semicolons", "\t", "tabs", " ", "spaces")
                .getOrDefault(delimiter, delimiter),
        ",".equals(text.get("decimal")) ? "decimal commas" : "decimal points",
        Objects.equals(text.get("header_line"), 0)
            ? "no header"
            : "header in line " + text.get("header_line"),
        "rows from line " + text.get("first_row_line"));
  }
}
