package dev.rowsieve.formats.result;

import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.table.IdRun;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The id columns of an input, as a result names them, and their cells in row order.
public final class IdColumns {
  private static final Pattern OWN_NAMES =
      Pattern.compile("row|reason|flags|score|coordinates|pc\\d+");

  private static final int RUN_CHARACTERS = 1 << 19;

  private final @Nullable Input input;
  private @Nullable Supplier<@Nullable String> cells;

  /// `input` is null if the rows are a host's own.
  public IdColumns(@Nullable Input input) {
    this.input = input;
  }

  /// Whether any result can have a column with this name. An id column never gets such a name, so
  /// that its name does not depend on the options.
  public static boolean isReserved(String name) {
    return OWN_NAMES.matcher(name).matches()
        || Figures.ALL.stream().anyMatch(figure -> figure.label().equals(name));
  }

  /// Returns the id columns. A column gets the prefix `id_` until its name is free.
  public List<ColumnRoles.Id> columns() {
    Map<String, ColumnRoles.Id> columns = new LinkedHashMap<>();
    for (ColumnRoles.Id column :
        input == null ? List.<ColumnRoles.Id>of() : input.description().names().ids()) {
      String name = column.name();
      while (isReserved(name) || columns.containsKey(name)) {
        name = "id_" + name;
      }
      columns.put(name, new ColumnRoles.Id(name, column.isInteger()));
    }
    return List.copyOf(columns.values());
  }

  /// Returns the cells of the next rows, from row `from` of a chunk up to its `end`. It stops early
  /// if they are long.
  public IdRun next(int from, int end) {
    List<List<@Nullable String>> columns = new ArrayList<>();
    if (input == null || input.description().names().ids().isEmpty()) {
      return new IdRun(from, end, columns);
    }
    cells = cells == null ? input.rows().idCells() : cells;
    input.description().names().ids().forEach(_ -> columns.add(new ArrayList<>()));
    int row = from;
    for (long held = 0; row < end && held < RUN_CHARACTERS; row++) {
      for (List<@Nullable String> column : columns) {
        String cell = cells.get();
        column.add(cell);
        held += cell == null ? 0 : cell.length();
      }
    }
    return new IdRun(from, row, columns);
  }
}
