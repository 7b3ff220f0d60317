package dev.rowsieve.formats.table;

import java.util.List;

/// The columns that the user named.
///
/// @param select the columns of the matrix, in order; empty to choose by type
/// @param ids the columns to carry into the result
public record Wanted(List<String> select, List<String> ids) {
  public static final Wanted BY_TYPE = new Wanted(List.of(), List.of());

  public Wanted {
    select = List.copyOf(select);
    ids = List.copyOf(ids);
  }
}
