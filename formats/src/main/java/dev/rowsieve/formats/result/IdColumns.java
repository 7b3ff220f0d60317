package dev.rowsieve.formats.result;

import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.Names;
import dev.rowsieve.formats.table.IdStore;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The id columns of an input, as a result names them, and their cells in row order.
final class IdColumns {
  private static final Pattern OWN_NAMES =
      Pattern.compile("row|reason|flags|score|norm|residual|coordinates|pc\\d+");

  private final @Nullable Input input;
  private @Nullable Supplier<@Nullable String> cells;

  /// `input` is null if the rows are a host's own.
  IdColumns(@Nullable Input input) {
    this.input = input;
  }

  /// A column gets the prefix `id_` until its name is free.
  List<Names.Id> columns() {
    Map<String, Names.Id> columns = new LinkedHashMap<>();
    for (Names.Id column :
        input == null ? List.<Names.Id>of() : input.description().names().ids()) {
      String name = column.name();
      while (OWN_NAMES.matcher(name).matches() || columns.containsKey(name)) {
        name = "id_" + name;
      }
      columns.put(name, new Names.Id(name, column.isInteger()));
    }
    return List.copyOf(columns.values());
  }

  /// For each column, the cells of the next rows.
  List<List<@Nullable String>> next(int rowCount) {
    IdStore store = input == null ? null : input.rows().ids();
    List<List<@Nullable String>> columns = new ArrayList<>();
    if (store != null) {
      cells = cells == null ? store.cells() : cells;
      store.columns().forEach(_ -> columns.add(new ArrayList<>(rowCount)));
      for (int i = 0; i < rowCount * columns.size(); i++) {
        columns.get(i % columns.size()).add(cells.get());
      }
    }
    return columns;
  }
}
