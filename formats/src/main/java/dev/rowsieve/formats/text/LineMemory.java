package dev.rowsieve.formats.text;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.matrix.ReadingMemory;

/// What it takes to parse a line that is far longer than its cells would make one expect.
///
/// @param usualBytes a line up to this length is part of what any read needs
/// @param copies the bytes of memory for each byte of a longer one
/// @param idCount the id columns, any of which may be what fills the line
public record LineMemory(int usualBytes, int copies, int idCount) {
  private static final int USUAL_BYTES = 2 * TextChunker.CHUNK_BYTES;
  private static final int CELL_BYTES = 32;

  /// A buffer that doubles, those that it outgrew, the strings made of a cell, and the garbage of
  /// the line before.
  private static final int CELL_COPIES = 8;

  private static final int ENTRY_COPIES = 10;

  /// For lines of `index:value`, whose entries take more than their text.
  public static final LineMemory OF_ENTRIES = new LineMemory(USUAL_BYTES, ENTRY_COPIES, 0);

  public static LineMemory ofCells(int cellCount, int idCount) {
    long usual = USUAL_BYTES + (long) CELL_BYTES * cellCount;
    return new LineMemory((int) Math.min(usual, ByteSource.LONGEST_HEAD), CELL_COPIES, idCount);
  }

  /// The longest line that has room.
  int longest(Resources resources) {
    long free = resources.memory() - resources.memorySpent();
    long buffers = Math.min(MemoryNeed.LARGEST_BUFFER, free / MemoryNeed.BUFFER_SHARE);
    return Math.clamp((free - buffers) / copies, usualBytes, ByteSource.LONGEST_HEAD);
  }

  /// What is enough for a line of this length, whichever cell fills it.
  double enoughFor(int lineBytes) {
    return lineBytes <= usualBytes
        ? 0
        : Math.max((double) copies * lineBytes, (double) ReadingMemory.ofId(lineBytes, idCount));
  }

  static String describe(int lineBytes) {
    return "a line of up to " + Math.ceilDiv(lineBytes, MemoryNeed.MEBIBYTE) + " MiB";
  }
}
