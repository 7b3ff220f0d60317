package dev.rowsieve.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.io.Stash;
import dev.rowsieve.formats.io.StashReader;
import dev.rowsieve.formats.io.StashWriter;
import dev.rowsieve.formats.matrix.Names;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The id cells of all rows, kept from the read of the input until the result is written.
public final class IdStore implements AutoCloseable {
  private static final long MEMORY_BYTES = 1 << 20;
  private static final int NULL = -1;

  private final List<Names.Id> columns;
  private final Stash stash;
  private final StashWriter writer;

  public IdStore(List<Names.Id> columns, Path directory) {
    this.columns = columns;
    stash = new Stash(directory, MEMORY_BYTES);
    writer = new StashWriter(stash);
  }

  public List<Names.Id> columns() {
    return columns;
  }

  /// Takes the next cell, row after row.
  public void add(@Nullable String cell) {
    byte[] bytes = cell == null ? new byte[0] : cell.getBytes(UTF_8);
    writer.room(Integer.BYTES).putInt(cell == null ? NULL : bytes.length);
    writer.put(bytes);
  }

  /// Gives the cells back in the same order, those that are added later too.
  public Supplier<@Nullable String> cells() {
    StashReader reader = new StashReader(stash);
    return () -> {
      writer.flush();
      int length = reader.next(Integer.BYTES).getInt();
      return length == NULL ? null : new String(reader.bytes(length), UTF_8);
    };
  }

  @Override
  public void close() {
    stash.close();
  }
}
