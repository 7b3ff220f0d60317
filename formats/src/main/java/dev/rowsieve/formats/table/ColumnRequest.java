package dev.rowsieve.formats.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// The columns that the user named.
///
/// @param select the columns of the matrix, in order; empty to choose by type
/// @param ids the columns to carry into the result
/// @param fitted null unless the rows are for a model
public record ColumnRequest(List<String> select, List<String> ids, @Nullable ModelColumns fitted) {
  public static final ColumnRequest BY_TYPE = new ColumnRequest(List.of(), List.of());

  public ColumnRequest(List<String> select, List<String> ids) {
    this(select, ids, null);
  }

  public ColumnRequest {
    select = List.copyOf(select);
    ids = List.copyOf(ids);
  }
}
