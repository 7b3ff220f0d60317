package dev.rowsieve.formats.store.layout;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.summary.LeftOutColumn;
import dev.rowsieve.formats.table.ModelColumns;
import dev.rowsieve.formats.table.Quoted;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What a matrix's rows and columns are called.
///
/// @param ids each has a cell for each of the `rowCount` rows
/// @param columnNames one for each column, or none. A repeat gains a number, as in `TBCE-1`
record Labels(List<TextColumn> ids, long rowCount, List<String> columnNames) {
  static final Labels NONE = new Labels(List.of(), 0, List.of());

  /// The id column that holds the names of cells. In a result, `cell` is a figure.
  static final String CELL = "cell_name";

  Labels {
    columnNames = distinct(columnNames);
  }

  private static List<String> distinct(List<String> names) {
    Set<String> taken = new HashSet<>(names);
    Map<String, Integer> repeats = new HashMap<>();
    List<String> distinct = new ArrayList<>();
    for (String name : names) {
      String own = name;
      if (repeats.putIfAbsent(name, 0) != null) {
        do {
          own = name + "-" + repeats.merge(name, 1, Integer::sum);
        } while (!taken.add(own));
      }
      distinct.add(own);
    }
    return distinct;
  }

  /// @param array the matrix's path in its store
  ColumnRoles roles(String array, List<LeftOutColumn> others) {
    return new ColumnRoles(
        columnNames.isEmpty() ? List.of(array) : columnNames,
        !columnNames.isEmpty(),
        others,
        ids.stream().map(id -> new ColumnRoles.Id(id.name(), id.isInteger())).toList(),
        null,
        List.of(),
        array);
  }

  /// Throws unless these have the `wanted` ids, and name their columns as the `model` does.
  void require(NamedSource source, List<String> wanted, @Nullable ModelColumns model) {
    Set<String> unused = new HashSet<>(ids.stream().map(TextColumn::name).toList());
    for (String name : wanted) {
      if (!unused.remove(name)) {
        throw source.wrongOption(
            OptionNames.spell("`id` names ")
                + Quoted.of(name)
                + ", but the rows have no such column, or it is named twice. Leave it out.");
      }
    }
    // Another count of columns has a refusal of its own.
    if (model == null || !model.mustMatch() || model.names().size() != columnNames.size()) {
      return;
    }
    for (int column = 0; column < columnNames.size(); column++) {
      if (!model.names().get(column).equals(columnNames.get(column))) {
        throw source.refusal(
            "column "
                + column
                + " is "
                + Quoted.of(columnNames.get(column))
                + ", where the model has "
                + Quoted.of(model.names().get(column))
                + ". Save it with the model's genes in their order, as adata[:, genes] gives them.");
      }
    }
  }

  /// Gives the ids of all rows to the context.
  void sendIds(ReadContext context) {
    List<TextColumn.Cells> columns = new ArrayList<>();
    try {
      ids.forEach(id -> columns.add(id.opener().apply(context)));
      for (long row = 0; row < rowCount && !columns.isEmpty(); row++) {
        for (TextColumn.Cells cells : columns) {
          context.ids().accept(cells.next());
        }
      }
    } finally {
      columns.forEach(TextColumn.Cells::close);
    }
  }

  /// `entries`, which send the ids too.
  SparseMatrix on(SparseMatrix entries) {
    return new SparseMatrix(
        entries.description(),
        (context, sink) -> {
          sendIds(context);
          return entries.emitter().apply(context, sink);
        });
  }
}
