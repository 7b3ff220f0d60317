package dev.rowsieve.formats.input;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.folder.PathColumns;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.table.ColumnRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Where each shard's id columns come from: the shard itself if it has a column of that name, and
/// otherwise the [PathColumns]. A format is asked only for the first kind.
final class ShardIds {
  private final PathColumns paths;
  private final List<String> wanted;

  /// The wanted names that are path columns, and whether each holds integers.
  private final Map<String, Boolean> offered = new HashMap<>();

  /// For each source, the wanted names that are its own columns.
  private final List<List<String>> stored;

  /// The names of all ids, which [ShardMatch] keeps the same in all shards.
  private List<String> columns = List.of();

  ShardIds(PathColumns paths, List<String> wanted) {
    this.paths = paths;
    this.wanted = wanted;
    for (String name : paths.names()) {
      if (wanted.contains(name)) {
        offered.put(name, paths.isInteger(name));
      }
    }
    List<String> own = wanted.stream().filter(name -> !offered.containsKey(name)).toList();
    stored = new ArrayList<>(Collections.nCopies(paths.shards().size(), own));
  }

  /// Opens the source at `place` for the first time, and notes which ids it has.
  StoredMatrix discover(
      int place,
      ByteSource source,
      InputOptions options,
      Function<InputOptions, StoredMatrix> opener) {
    for (String name : offered.keySet()) {
      if (Collections.frequency(wanted, name) > 1) {
        throw source.wrongOption(
            OptionNames.spell("`id` names '") + name + "' twice. Name it once.");
      }
    }
    StoredMatrix shard = opener.apply(options(place, options));
    ColumnRoles names = shard.description().names();
    List<String> own =
        wanted.stream().filter(name -> !offered.containsKey(name) || has(names, name)).toList();
    if (own.equals(stored.get(place))) {
      return shard;
    }
    stored.set(place, own);
    return opener.apply(options(place, options));
  }

  private static boolean has(ColumnRoles names, String name) {
    return (names.eachColumn() && names.used().contains(name))
        || names.leftOut().stream().anyMatch(column -> column.name().equals(name));
  }

  /// `all` the options, with only those ids that the source at `place` has.
  InputOptions options(int place, InputOptions all) {
    ColumnRequest request = all.wanted();
    return all.requesting(new ColumnRequest(request.select(), stored.get(place), request.fitted()));
  }

  /// The description of a shard that has rows, with all ids: any that its format brings unasked,
  /// and then the wanted ones.
  Description completed(Description shard) {
    Map<String, ColumnRoles.Id> own = new LinkedHashMap<>();
    shard.names().ids().forEach(id -> own.put(id.name(), id));
    columns =
        Stream.concat(own.keySet().stream().filter(name -> !wanted.contains(name)), wanted.stream())
            .toList();
    List<ColumnRoles.Id> ids = new ArrayList<>();
    for (String name : columns) {
      ids.add(own.getOrDefault(name, new ColumnRoles.Id(name, offered.getOrDefault(name, false))));
    }
    return shard.named(shard.format(), shard.names().withIds(ids));
  }

  /// Returns all the id cells, row after row.
  ///
  /// @param own those that the formats have read
  /// @param rowCounts of each source. One may be unknown until the rows after it are read
  Supplier<@Nullable String> cells(Supplier<@Nullable String> own, IntToLongFunction rowCounts) {
    if (offered.isEmpty()) {
      return own;
    }
    return new Supplier<@Nullable String>() {
      private int place;
      private long row;
      private int column;

      @Override
      public @Nullable String get() {
        while (row == rowCounts.applyAsLong(place)) {
          place++;
          row = 0;
        }
        String name = columns.get(column);
        boolean isOwn = !offered.containsKey(name) || stored.get(place).contains(name);
        String cell = isOwn ? own.get() : paths.cell(name, place, row);
        column = (column + 1) % columns.size();
        row += column == 0 ? 1 : 0;
        return cell;
      }
    };
  }
}
