package dev.rowsieve.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.matrix.ReadingMemory;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashReader;
import dev.rowsieve.formats.stash.StashWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The id cells of all rows, kept from the read of the input until the result is written.
public final class IdStore implements AutoCloseable {
  private static final long MEMORY_BYTES = 1 << 20;
  private static final int NULL = -1;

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
    // No character takes over three bytes.
    if (cell != null && 3L * cell.length() > MEMORY_BYTES / columnCount) {
      requireRoom(input, utf8Length(cell), columnCount, resources);
    }
    byte[] bytes = cell == null ? new byte[0] : cell.getBytes(UTF_8);
    writer.room(Integer.BYTES).putInt(cell == null ? NULL : bytes.length);
    writer.put(bytes);
  }

  private static long utf8Length(String text) {
    return text.codePoints()
        .mapToLong(point -> point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4)
        .sum();
  }

  /// Throws unless a cell of so many bytes, in one of `columnCount` id columns, can be written.
  public static void requireRoom(String input, long bytes, int columnCount, Resources resources) {
    if (bytes <= MEMORY_BYTES / columnCount) {
      return;
    }
    MemoryNeed need =
        new MemoryNeed(
            "an id of " + bytes + " bytes",
            ", or name a shorter column with `id`",
            (double) ReadingMemory.ofId(bytes, columnCount),
            0);
    if (!need.fits(resources)) {
      throw need.refusal(input, resources);
    }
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
