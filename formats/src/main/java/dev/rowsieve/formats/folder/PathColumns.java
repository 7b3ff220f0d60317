package dev.rowsieve.formats.folder;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The id columns that come from where a row lies, in any format: its partition's keys, the name of
/// its shard, and its number there. A key with one of the last two names goes first.
///
/// @param shards the names of the files
/// @param keys of each file
public record PathColumns(List<String> shards, List<Map<String, @Nullable String>> keys)
    implements Serializable {
  private static final String SHARD = "shard";
  private static final String SHARD_ROW = "shard_row";

  /// Of an input that is one pipe.
  public static PathColumns of(String name) {
    return new PathColumns(List.of(name), List.of(Map.of()));
  }

  public List<String> names() {
    Set<String> names = new LinkedHashSet<>();
    keys.forEach(some -> names.addAll(some.keySet()));
    names.addAll(List.of(SHARD, SHARD_ROW));
    return List.copyOf(names);
  }

  /// Whether every cell is an int64 that prints as it was written, unlike `01`.
  public boolean isInteger(String name) {
    for (int shard = 0; shard < shards.size(); shard++) {
      String cell = cell(name, shard, 0);
      if (cell != null && !cell.matches("0|-?[1-9]\\d{0,17}")) {
        return false;
      }
    }
    return true;
  }

  /// Null if the partition's value is, or if the shard has no such key.
  public @Nullable String cell(String name, int shard, long row) {
    if (keys.get(shard).containsKey(name)) {
      return keys.get(shard).get(name);
    }
    return switch (name) {
      case SHARD -> shards.get(shard);
      case SHARD_ROW -> Long.toString(row);
      default -> null;
    };
  }
}
