package dev.rowsieve.formats.text;

import dev.rowsieve.formats.matrix.DecodePipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Turns the records of one [TextChunk] after another into rows, for a [TextFeed].
public abstract class ChunkParser implements DecodePipeline.Piece {
  /// The most values held at once. A chunk of very short lines is parsed in several calls.
  static final int MOST_VALUES = 1 << 18;

  /// What ends the reading: a sentence with `line`, counted within the chunk, between two parts.
  public record Fault(String before, int line, String after) {}

  /// A row that sums up the others if none follows it.
  ///
  /// @param flaws what is odd in its line, if it is a row after all
  record Summary(String label, int line, LineFlaws flaws) {}

  protected final TextChunk chunk = new TextChunk();
  protected final int columnCount;

  /// The rows that the last call parsed, one after another.
  protected double[] values = new double[0];

  protected final List<@Nullable String> ids = new ArrayList<>();

  /// The flaws of this chunk, whose first line has the number 0.
  protected LineFlaws flaws = new LineFlaws();

  protected @Nullable Fault fault;
  int rowCount;

  /// For each of those rows, where its record starts and ends, counted from the chunk's start.
  int[] spans = new int[2];

  /// Set if the last row may be a summary. No call parses beyond such a row.
  @Nullable Summary summary;

  private final TextChunker chunks;

  protected ChunkParser(TextChunker chunks, int columnCount) {
    this.chunks = chunks;
    this.columnCount = columnCount;
  }

  /// Starts on the first record of [#chunk].
  protected abstract void rewind();

  protected abstract boolean hasRecord();

  /// Parses one record into [#values] from `start` on, and returns false if it is not a row.
  protected abstract boolean parseRecord(int start);

  /// Where in [#chunk] the next record starts.
  protected abstract int position();

  /// The line ends that have been passed in this chunk.
  protected abstract int lineCount();

  /// Says that the current record may be a summary, and returns where its flaws go.
  protected final LineFlaws mayBeSummary(String label, int line) {
    summary = new Summary(label, line, new LineFlaws());
    return summary.flaws();
  }

  @Override
  public final boolean load() {
    boolean loaded = chunks.next(chunk);
    flaws = new LineFlaws();
    rewind();
    return loaded;
  }

  @Override
  public final boolean isOutsized() {
    return chunk.hasLongLine();
  }

  /// Parses the next rows of the chunk.
  @Override
  public final void decode() {
    rowCount = 0;
    ids.clear();
    summary = null;
    while (hasMore()
        && summary == null
        && (rowCount == 0 || (rowCount + 1L) * columnCount <= MOST_VALUES)) {
      int start = rowCount * columnCount;
      if (values.length < start + columnCount) {
        values =
            Arrays.copyOf(values, Math.max(start + columnCount, Math.min(2 * start, MOST_VALUES)));
      }
      spans = spans.length == 2 * rowCount ? Arrays.copyOf(spans, 4 * rowCount) : spans;
      spans[2 * rowCount] = position();
      if (parseRecord(start)) {
        spans[2 * rowCount++ + 1] = (int) (chunk.position(position()) - chunk.start);
      }
    }
  }

  final boolean hasMore() {
    return fault == null && hasRecord();
  }
}
