package dev.rowsieve.formats.table;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The id cells of the rows of a chunk from `from` up to `to`, column by column.
public record IdRun(int from, int to, List<List<@Nullable String>> columns) {
  /// The cells of a row of the chunk, with an empty text for a null.
  public List<String> texts(int row) {
    return columns.isEmpty()
        ? List.of()
        : columns.stream()
            .map(column -> Objects.requireNonNullElse(column.get(row - from), ""))
            .toList();
  }
}
