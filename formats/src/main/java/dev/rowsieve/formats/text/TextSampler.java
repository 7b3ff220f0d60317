package dev.rowsieve.formats.text;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.matrix.ReadingMemory;

/// Reads ever larger samples of a text's start, as long as the memory budget has room to study
/// them.
public final class TextSampler {
  /// Each sample is so many times as large as the last.
  public static final int GROWTH = 4;

  /// The strings that are made of the longest line.
  private static final int LINE_COPIES = 4;

  private final ByteSource source;
  private final OpeningBudget budget;
  private final int idCount;
  private final int copies;
  private final long lineCount;
  private final byte[] delimiters;
  private int longestSeen;

  /// @param idCount the id columns, as far as they are known
  /// @param copies the bytes of memory that the format takes for each byte of a sample
  /// @param lineCount the lines with which the format is content
  /// @param delimiters any of which may part the cells
  public TextSampler(
      ByteSource source,
      OpeningBudget budget,
      int idCount,
      int copies,
      long lineCount,
      byte... delimiters) {
    this.source = source;
    this.budget = budget;
    this.idCount = idCount;
    this.copies = copies;
    this.lineCount = lineCount;
    this.delimiters = delimiters;
  }

  /// As [ByteSource#head].
  public byte[] head(int size) {
    requireRoom(size, longestSeen);
    byte[] head = source.head(size);
    longestSeen = longestLine(head);
    requireRoom(size, longestSeen);
    return head;
  }

  /// As [ByteSource#glimpse].
  public byte[] glimpse(int least, int most) {
    if (!source.isLive()) {
      return head(most);
    }
    byte[] head = source.glimpse(least, most);
    requireRoom(head.length, longestLine(head));
    return head;
  }

  private void requireRoom(int size, int longestLine) {
    if (budget.allows(heldBytes(size, longestLine))) {
      return;
    }
    // A live pipe may never send more than the line that has begun.
    FirstLines first = FirstLines.measure(source, source.isLive() ? 1 : lineCount, delimiters);
    if (first.longest() > ByteSource.LONGEST_HEAD) {
      throw TextChunker.tooLong(source);
    }
    long last = size;
    while (last <= first.bytes() && last < ByteSource.LONGEST_HEAD) {
      last *= GROWTH;
    }
    int longest = Math.max(longestLine, first.longest());
    double opening =
        budget.heldBytes() + heldBytes(last, longest) + ReadingMemory.ofNames(first.cells());
    double ofLine = LineMemory.ofCells(first.cells(), idCount).enoughFor(longest);
    double later = ReadingMemory.onceOpen(budget, first.cells(), Precision.FLOAT64) + ofLine;
    String work =
        ofLine > 0 || first.cells() == 1
            ? LineMemory.describe(longest)
            : ReadingMemory.describeTable(first.cells());
    throw MemoryNeed.of(work, Math.max(opening, later)).refusal(source.name(), budget.resources());
  }

  private double heldBytes(long size, int longestLine) {
    return (double) copies * (double) Math.min(size, source.mostBytes())
        + (double) LINE_COPIES * longestLine;
  }

  private static int longestLine(byte[] text) {
    int longest = 0;
    int start = 0;
    for (int at = 0; at < text.length; at++) {
      if (TextChunk.isLineEnd(text[at])) {
        longest = Math.max(longest, at - start);
        start = at;
      }
    }
    return Math.max(longest, text.length - start);
  }
}
