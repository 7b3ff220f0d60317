package dev.rowsieve.formats.clean;

import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.stash.Stash;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/// One bit for each row of an input, which is set if the row is flagged. All rows are appended
/// before any is asked about. Full pages of bits go to disk, and the recent ones are held.
final class FlagBits implements AutoCloseable {
  private static final int PAGE_BYTES = 8 << 10;
  private static final int PAGE_ROWS = PAGE_BYTES * Byte.SIZE;
  private static final int HELD_PAGES = 1024;
  private static final long STASH_BYTES = 256 << 10;

  static final MemoryNeed MEMORY =
      MemoryNeed.of("holding the flags", (double) HELD_PAGES * PAGE_BYTES + STASH_BYTES);

  @SuppressWarnings("ArrayRecordComponent") // Pages are never compared.
  private record Page(long index, byte[] bits) {}

  private final Stash fullPages;
  private final AtomicReferenceArray<@Nullable Page> held = new AtomicReferenceArray<>(HELD_PAGES);
  private byte[] lastPage = new byte[PAGE_BYTES];
  private long rowCount;
  private long flaggedCount;

  FlagBits(Path spillDirectory) {
    fullPages = new Stash(spillDirectory, STASH_BYTES);
  }

  void append(boolean isFlagged) {
    if (isFlagged) {
      int row = (int) (rowCount % PAGE_ROWS);
      lastPage[row / Byte.SIZE] |= (byte) (1 << row % Byte.SIZE);
      flaggedCount++;
    }
    if (++rowCount % PAGE_ROWS == 0) {
      fullPages.append(MemorySegment.ofArray(lastPage));
      lastPage = new byte[PAGE_BYTES];
    }
  }

  long rowCount() {
    return rowCount;
  }

  long flaggedCount() {
    return flaggedCount;
  }

  boolean isFlagged(long row) {
    int inPage = (int) (row % PAGE_ROWS);
    return (page(row / PAGE_ROWS)[inPage / Byte.SIZE] >> inPage % Byte.SIZE & 1) != 0;
  }

  private byte[] page(long index) {
    if (index == rowCount / PAGE_ROWS) {
      return lastPage;
    }
    int slot = (int) (index % HELD_PAGES);
    Page page = held.get(slot);
    if (page == null || page.index != index) {
      page = new Page(index, fullPages.access().bytes(index * PAGE_BYTES, PAGE_BYTES));
      held.set(slot, page);
    }
    return page.bits;
  }

  @Override
  public void close() {
    fullPages.close();
  }
}
