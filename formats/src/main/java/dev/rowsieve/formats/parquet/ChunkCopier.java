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
  /// @param pageDone takes the share of the chunk that has been gone through, after each page
  void copy(long firstRow, boolean keepsDictionary, ColumnWriter out, DoubleConsumer pageDone)
      throws IOException {
    if (in.dictionary().entryCount() > 0) {
      out.useDictionary(in.dictionary(), keepsDictionary);
    }
    long entryCount = in.chunk().entryCount();
    long endRow = firstRow + in.chunk().rowCount();
    long nextRow = firstRow;
    long runEnd = firstRow;
    boolean isTaken = false;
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
        nextRow += count;
      }
      in.pass(count);
      if (isTaken) {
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
