package dev.rowsieve.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashReader;
import dev.rowsieve.formats.stash.StashWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The id cells of all rows, kept from the read of the input until the result is written.
public final class IdStore implements AutoCloseable {
  private static final long MEMORY_BYTES = 1 << 20;
  private static final int NULL = -1;

  /// The copies of a cell that exist at once while it is written as text, with a collector's slack.
  private static final int COPIES = 24;

  private final String input;
  private final int columnCount;
  private final Resources resources;
  private final Stash stash;
  private final StashWriter writer;

  public IdStore(String input, int columnCount, Resources resources) {
    this.input = input;
    this.columnCount = columnCount;
    this.resources = resources;
    stash = new Stash(resources.spillDirectory(), MEMORY_BYTES);
    writer = new StashWriter(stash);
  }

  /// Takes the next cell, row after row. Refuses one that is too long to be written within the
  /// budget.
  public void add(@Nullable String cell) {
    byte[] bytes = cell == null ? new byte[0] : cell.getBytes(UTF_8);
    long needed = resources.memorySpent() + (long) COPIES * columnCount * bytes.length;
    if (bytes.length > MEMORY_BYTES / columnCount && needed > resources.memory()) {
      throw new RowsieveException(
          RowsieveException.Kind.RESOURCE,
          input,
          "not enough memory: an id of "
              + bytes.length
              + " bytes needs a budget of "
              + Math.ceilDiv(needed, 1 << 20)
              + OptionNames.spell(" MiB. Raise `memory`, or name a shorter column with `id`."),
          null);
    }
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
