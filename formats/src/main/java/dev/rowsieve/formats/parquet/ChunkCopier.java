package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.parquet.encoding.DictionaryDecoder;
import dev.rowsieve.formats.parquet.encoding.MalformedParquet;
import dev.rowsieve.formats.parquet.encoding.ValueDecoder;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import dev.rowsieve.formats.parquet.write.ColumnWriter;
import java.io.IOException;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/// Passes the entries of chosen rows from a reader to a writer, with their levels. So it needs to
/// know nothing of types or nesting. Indices into a dictionary stay indices.
final class ChunkCopier {
  private final ColumnReader in;
  private final RowChoice rows;
  private final IntConsumer checkLength;
  private final int[] indices = new int[512];

  /// @param checkLength sees the bytes of each value before it is copied
  ChunkCopier(ColumnReader in, RowChoice rows, IntConsumer checkLength) {
    this.in = in;
    this.rows = rows;
    this.checkLength = checkLength;
  }

  /// Copies from the chunk at whose start the reader stands.
  ///
  /// @param firstRow the number in the file of the chunk's first row
  /// @param keepsDictionary whether entries that no chosen row uses stay in the dictionary
  /// @param edits null if no value changes
  /// @param pageDone takes the share of the chunk that has been gone through, after each page
  void copy(
      long firstRow,
      boolean keepsDictionary,
      @Nullable LeafEdits edits,
      ColumnWriter out,
      DoubleConsumer pageDone)
      throws IOException {
    if (in.dictionary().entryCount() > 0) {
      out.useDictionary(in.dictionary(), keepsDictionary);
    }
    long entryCount = in.chunk().entryCount();
    long endRow = firstRow + in.chunk().rowCount();
    long nextRow = firstRow;
    long runEnd = firstRow;
    boolean isTaken = false;
    long item = 0;
    for (long done = 0; done < entryCount; ) {
      int count = in.run();
      int repetition = in.repetition();
      if (repetition == 0) {
        if (nextRow == runEnd) {
          MalformedParquet.require(nextRow < endRow, ColumnReader.WRONG_ROWS);
          isTaken = rows.takes(nextRow);
          runEnd = rows.runEnd(nextRow, endRow);
        }
        count = (int) Math.min(count, runEnd - nextRow);
        item = 0;
      }
      long row = repetition == 0 ? nextRow : nextRow - 1;
      long unedited = edits == null ? count : unedited(edits, row, item, repetition == 0);
      count = Math.clamp(unedited, 1, count);
      nextRow += repetition == 0 ? count : 0;
      item = repetition == 0 ? 1 : item + count;
      in.pass(count);
      byte[] value = edits == null || unedited > 0 ? null : edits.take(in.definition());
      if (value != null) {
        in.skipValues(in.hasValues() ? 1 : 0);
        out.values(repetition, value, 0, value.length, 1);
      } else if (isTaken) {
        copyRun(repetition, count, out);
      } else if (in.hasValues()) {
        in.skipValues(count);
      }
      done += count;
      if (in.isPageDone()) {
        pageDone.accept((double) done / entryCount);
      }
    }
  }

  /// How many entries of a run may pass before the next edit. The run starts with this `item` of
  /// `row`, and its entries either each start a row or all go on with one.
  private static long unedited(LeafEdits edits, long row, long item, boolean startsRows) {
    if (edits.row() != row) {
      return startsRows ? edits.row() - row : Long.MAX_VALUE;
    }
    return startsRows ? Math.min(1, edits.item()) : edits.item() - item;
  }

  private void copyRun(int repetition, int count, ColumnWriter out) throws IOException {
    if (!in.hasValues()) {
      out.nulls(repetition, in.definition(), count);
      return;
    }
    ValueDecoder values = in.values();
    for (int left = count, found; left > 0; left -= found) {
      if (values instanceof DictionaryDecoder dictionary && out.hasDictionary()) {
        found = dictionary.nextIndices(indices, Math.min(left, indices.length));
        out.indices(repetition, indices, found);
      } else {
        found = values.next(left);
        checkLength.accept(values.length());
        out.values(repetition, values.bytes(), values.offset(), values.length(), found);
      }
    }
  }
}
