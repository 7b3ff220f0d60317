package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.summary.TextLayout;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ModelColumns;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/// Lets a fit that fills gaps read tables of which some lack a column, as when a sensor was off for
/// a day. The matrix has the columns of the widest shard, and then those that only others have.
public final class ShardUnion {
  private ShardUnion() {}

  /// Returns `options` as they are if the shards agree, or differ in a way that [ShardMatch] is to
  /// refuse: a shard has no names, or no more than half of all the columns.
  ///
  /// @param rule what the fit does with gaps
  public static InputOptions options(
      InputFiles files, InputOptions options, Missing rule, BooleanSupplier cancelled) {
    ColumnRequest wanted = options.wanted();
    if (!ModelColumns.fillsGaps(rule)
        || files.files().size() < 2
        || options.transpose()
        || !wanted.select().isEmpty()) {
      return options;
    }
    Set<String> all = new LinkedHashSet<>();
    List<String> widest = List.of();
    int fewest = Integer.MAX_VALUE;
    for (FileSource file : files.files()) {
      if (cancelled.getAsBoolean()) {
        throw Workers.cancellation();
      }
      Description shard;
      try {
        shard = InputFormats.open(file, options.requesting(ColumnRequest.BY_TYPE)).description();
      } catch (RowsieveException _) {
        // Opening the input reports it, if it is still so with the ids.
        return options;
      }
      if (shard.rowCount() == 0 || shard.columnCount() == 0) {
        continue;
      }
      if (!isNamedTable(shard)) {
        return options;
      }
      List<String> names = new ArrayList<>(shard.columnNames());
      names.removeAll(wanted.ids());
      all.addAll(names);
      widest = names.size() > widest.size() ? names : widest;
      fewest = Math.min(fewest, names.size());
    }
    if (fewest >= all.size() || 2L * fewest <= all.size()) {
      return options;
    }
    Set<String> ordered = new LinkedHashSet<>(widest);
    ordered.addAll(all);
    ModelColumns united =
        new ModelColumns(ordered.size(), List.copyOf(ordered), true, false).under(rule);
    return options.requesting(new ColumnRequest(List.of(), wanted.ids(), united));
  }

  private static boolean isNamedTable(Description shard) {
    List<String> names = shard.columnNames();
    TextLayout text = shard.names().dialect();
    return !names.isEmpty()
        && Set.copyOf(names).size() == names.size()
        && shard.names().array() == null
        && (text == null || text.csv() == null || text.csv().headerLine() > 0);
  }
}
