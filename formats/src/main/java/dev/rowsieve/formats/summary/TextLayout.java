package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.summary.Documents;
import org.jspecify.annotations.Nullable;

/// How a text file was understood.
///
/// @param csv null for sparse text
/// @param firstIndex the number that sparse text gives its first column; null for CSV
public record TextLayout(@Nullable CsvLayout csv, @Nullable Integer firstIndex) {
  /// The dialect of a CSV file.
  ///
  /// @param headerLine counted from 1, or 0 if there is no header
  public record CsvLayout(
      String delimiter, String decimal, String encoding, int headerLine, long firstRowLine)
      implements Documents.Inlined {}

  /// A stored layout reads back with a blank in place of the part that it lacks.
  public TextLayout {
    csv = csv == null || csv.delimiter.isEmpty() ? null : csv;
    firstIndex = csv == null ? firstIndex : null;
  }
}
