package dev.rowsieve.formats.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// The columns that the user named.
///
/// @param select the columns of the matrix, in order; empty to choose by type
/// @param ids the columns to carry into the result
/// @param fitted null unless the rows are for a model
public record Wanted(List<String> select, List<String> ids, @Nullable Fitted fitted) {
  public static final Wanted BY_TYPE = new Wanted(List.of(), List.of());

  public Wanted(List<String> select, List<String> ids) {
    this(select, ids, null);
  }

  public Wanted {
    select = List.copyOf(select);
    ids = List.copyOf(ids);
  }
}
