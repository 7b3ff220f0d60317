package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.jspecify.annotations.Nullable;

/// The values of the dictionaries that id columns use. They are held in memory.
final class Dictionaries {
  /// What a short text takes, beyond its characters.
  private static final int TEXT_BYTES = 56;

  private final Origin origin;
  private final long mostBytes;
  private final Map<Long, SchemaLayout> layouts = new HashMap<>();
  private final Map<Long, List<@Nullable String>> values = new HashMap<>();
  private long bytes;

  Dictionaries(Origin origin, SchemaLayout schema, List<Column> ids, long mostBytes) {
    this.origin = origin;
    this.mostBytes = mostBytes;
    for (Column column : ids) {
      if (column.stored().dictionary() != null) {
        layouts.put(column.stored().dictionary().id(), schema.ofDictionary(column));
      }
    }
  }

  /// Null if no id column uses this dictionary. Safe on any thread.
  @Nullable SchemaLayout layout(long id) {
    return layouts.get(id);
  }

  /// Null if the column has no dictionary. It gives the values as they stand when it is called.
  @Nullable Supplier<List<@Nullable String>> of(Column column) {
    if (column.stored().dictionary() == null) {
      return null;
    }
    long id = column.stored().dictionary().id();
    return () -> values.getOrDefault(id, List.of());
  }

  /// Adds to a dictionary, or replaces it.
  void take(DictionaryBatch message, IdCells cells, long count) {
    List<@Nullable String> texts = values.computeIfAbsent(message.id(), id -> new ArrayList<>());
    if (!message.isDelta()) {
      bytes -= texts.stream().mapToLong(Dictionaries::bytesOf).sum();
      texts.clear();
    }
    for (long i = 0; i < count; i++) {
      texts.add(cells.get(i));
      bytes += bytesOf(texts.getLast());
      if (bytes > mostBytes) {
        throw origin.refusal(
            "the dictionary of an id column does not fit in memory. Raise --memory, or write the column as plain text.");
      }
    }
  }

  private static long bytesOf(@Nullable String text) {
    return TEXT_BYTES + (text == null ? 0L : text.length());
  }
}
