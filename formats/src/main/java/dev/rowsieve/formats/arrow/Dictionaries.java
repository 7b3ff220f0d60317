package dev.rowsieve.formats.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.jspecify.annotations.Nullable;

/// The values of the dictionaries that id columns use. Large ones go to temporary files.
final class Dictionaries implements AutoCloseable {
  /// Together they take this fraction of the memory for stashes.
  private static final int SHARE = 4;

  /// One dictionary: its texts side by side, and for each its position and its length, or -1.
  static final class Values {
    private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES;

    private final SchemaLayout layout;
    private final Stash entries;
    private final Stash texts;

    private Values(SchemaLayout layout, Stash entries, Stash texts) {
      this.layout = layout;
      this.entries = entries;
      this.texts = texts;
    }

    long size() {
      return entries.size() / ENTRY_BYTES;
    }

    @Nullable String get(long index) {
      ByteBuffer entry =
          ByteBuffer.wrap(entries.access().bytes(index * ENTRY_BYTES, ENTRY_BYTES))
              .order(ByteOrder.nativeOrder());
      long position = entry.getLong();
      int length = entry.getInt();
      return length < 0 ? null : new String(texts.access().bytes(position, length), UTF_8);
    }

    private void append(IdCells cells, long count) {
      StashWriter entryWriter = new StashWriter(entries);
      StashWriter textWriter = new StashWriter(texts);
      for (long i = 0, position = texts.size(); i < count; i++) {
        String cell = cells.get(i);
        byte[] bytes = cell == null ? new byte[0] : cell.getBytes(UTF_8);
        entryWriter.room(ENTRY_BYTES).putLong(position).putInt(cell == null ? -1 : bytes.length);
        textWriter.put(bytes);
        position += bytes.length;
      }
      entryWriter.flush();
      textWriter.flush();
    }
  }

  private final Map<Long, Values> byId = new HashMap<>();

  Dictionaries(SchemaLayout schema, List<ArrowColumn> ids, ReadContext context) {
    int stashes = SHARE * 2 * ids.size();
    for (ArrowColumn column : ids) {
      if (column.stored().dictionary() != null) {
        byId.put(
            column.stored().dictionary().id(),
            new Values(
                schema.ofDictionary(column), context.stash(stashes), context.stash(stashes)));
      }
    }
  }

  /// Returns null if no id column uses this dictionary. Any thread may call it.
  @Nullable SchemaLayout layout(long id) {
    Values values = byId.get(id);
    return values == null ? null : values.layout;
  }

  /// Null if the column has no dictionary. The values change with each [#take].
  @Nullable Values of(ArrowColumn column) {
    return column.stored().dictionary() == null
        ? null
        : byId.get(column.stored().dictionary().id());
  }

  /// Adds to a dictionary, or replaces it.
  void take(DictionaryBatch message, IdCells cells, long count) {
    Values values = requireNonNull(byId.get(message.id()));
    if (!message.isDelta()) {
      values.entries.clear();
      values.texts.clear();
    }
    values.append(cells, count);
  }

  @Override
  public void close() {
    for (Values values : byId.values()) {
      try (Stash _ = values.entries) {
        values.texts.close();
      }
    }
  }
}
