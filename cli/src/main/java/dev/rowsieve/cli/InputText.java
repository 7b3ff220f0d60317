package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.summary.TextLayout;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Describes an input for people, once its counts are known.
final class InputText {
  private InputText() {}

  /// The files alone, which takes no counts.
  static String brief(Input input) {
    String size = Wording.bytes((double) input.bytes());
    if (input.files().size() > 1) {
      size += " in " + Wording.count(input.files().size(), "shard");
    }
    List<String> skipped =
        input.skipped().stream().map(path -> String.valueOf(path.getFileName())).toList();
    String format = input.description().format();
    return Wording.entry("Input", input.name() + " (" + format + ", " + size + ")")
        + entry("Files skipped", skipped);
  }

  static String of(Input input) {
    Description found = input.description();
    List<String> leftOut =
        found.names().leftOut().stream()
            .map(each -> each.name() + " (" + each.type() + ")")
            .toList();
    String array = found.names().array();
    return brief(input)
        + entry("Text", dialect(found.names().dialect()))
        + Wording.entry(
            "Matrix",
            Wording.count(found.rowCount(), "row")
                + " x "
                + Wording.count(found.columnCount(), "column")
                + ", "
                + found.type().label())
        + entry("Missing values", input.missingValues())
        + entry("Array", array == null ? List.of() : List.of(array))
        + entry("Columns used", array == null ? found.names().used() : found.columnNames())
        + entry("Id columns", input.summary().matrix().idColumns())
        + entry(array == null ? "Columns left out" : "Other arrays", leftOut);
  }

  /// Adds the ids that the input has besides its columns.
  static String inFull(Input input) {
    return of(input) + entry("Also for --id", input.summary().pathColumns());
  }

  private static String entry(String label, List<String> items) {
    return items.isEmpty() ? "" : Wording.entry(label, Wording.list(items));
  }

  private static List<String> dialect(@Nullable TextLayout text) {
    if (text == null) {
      return List.of();
    }
    TextLayout.CsvLayout csv = text.csv();
    if (csv == null) {
      return List.of("indices count from " + text.firstIndex());
    }
    return List.of(
        "parted by "
            + Map.of(",", "commas", ";", "semicolons", "\t", "tabs", " ", "spaces")
                .getOrDefault(csv.delimiter(), csv.delimiter()),
        csv.decimal().equals(",") ? "decimal commas" : "decimal points",
        csv.headerLine() == 0 ? "no header" : "header in line " + csv.headerLine(),
        "rows from line " + csv.firstRowLine());
  }
}
