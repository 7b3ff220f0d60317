package dev.rowsieve.formats.sparse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.copy.RowNumbers;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.text.TextChunk;
import dev.rowsieve.formats.text.TextCopier;
import java.io.IOException;
import java.util.function.LongConsumer;

/// Writes one copy of a Matrix Market file. Values keep their text. A symmetric matrix becomes a
/// general one, since it is no longer square, and so each mirror image gets a line of its own.
final class MatrixMarketCopier {
  private static final int PROGRESS_STEP = 1 << 16;

  private final MatrixMarketFile file;
  private final RowChoice rows;
  private final TextCopier copier;
  private final ReadContext context;

  /// The text before the entries, as Latin-1.
  private final String head;

  private final String lineEnd;

  /// The place of an array's next value.
  private long row;

  private int column;

  MatrixMarketCopier(
      MatrixMarketFile file, RowChoice rows, TextCopier copier, ReadContext context) {
    this.file = file;
    this.rows = rows;
    this.copier = copier;
    this.context = context;
    head = new String(file.source.head(file.text.start()), ISO_8859_1);
    lineEnd = head.endsWith("\r\n") ? "\r\n" : head.endsWith("\r") ? "\r" : "\n";
    row = file.firstRow(0);
  }

  void write(LongConsumer passed) throws IOException {
    RowCopy.requireRowCount(file.source, rows, file.rowCount);
    // The entries are counted in a pass of their own, which also meets the mirror images.
    double work = (double) file.entryCount * (file.isArray ? 1 : file.mirror == 0 ? 2 : 3);
    CopyProgress progress = new CopyProgress(rows, work, context, passed);
    String sizes = head.substring(file.sizesStart).replaceFirst("\\d+", "" + rows.takenCount());
    if (!file.isArray) {
      sizes = sizes.replaceFirst("(\\d+\\s+\\d+\\s+)\\d+", "$1" + takenEntries(progress));
    }
    String start = head.substring(0, file.sizesStart);
    if (file.mirror != 0) {
      start = start.replaceFirst("(?i)(skew-)?symmetric|hermitian", "general");
    }
    replace(0, head.length(), start + sizes);
    if (file.isArray) {
      copyValues(progress);
    } else {
      RowNumbers numbers = new RowNumbers(rows, context);
      file.requireEntryCount(
          file.text.copy(copier, progress, (chunk, words, _) -> copyEntry(chunk, words, numbers)));
    }
    copier.finish();
    progress.finish();
  }

  private long takenEntries(CopyProgress progress) {
    long[] metAndTaken = new long[2];
    var _ =
        file.entries()
            .emitter()
            .apply(
                context,
                (entryRow, _, _) -> {
                  metAndTaken[1] += rows.takes(entryRow) ? 1 : 0;
                  if (++metAndTaken[0] % PROGRESS_STEP == 0) {
                    progress.advance(PROGRESS_STEP);
                  }
                });
    return metAndTaken[1];
  }

  private void copyEntry(TextChunk chunk, WordScanner words, RowNumbers numbers)
      throws IOException, WordScanner.BadLine {
    long lineStart = chunk.position(words.lineStart());
    long rowStart = chunk.position(words.position());
    long entryRow = words.index(1, file.rowCount, ' ') - 1;
    long rowEnd = chunk.position(words.position());
    long mirrorRow = file.mirror == 0 ? entryRow : words.index(1, file.columnCount, ' ') - 1;
    if (mirrorRow != entryRow && rows.takes(mirrorRow)) {
      String value = words.hasWord() ? " " + mirrorValue(chunk, words) : "";
      String place = (numbers.of(mirrorRow) + 1) + " " + (entryRow + 1);
      replace(lineStart, lineStart, place + value + lineEnd);
    }
    words.skipLine();
    if (rows.takes(entryRow)) {
      replace(rowStart, rowEnd, Long.toString(numbers.of(entryRow) + 1));
    } else {
      copier.drop(lineStart, chunk.position(words.position()));
    }
  }

  private void copyValues(CopyProgress progress) throws IOException {
    try (Stash stash = context.stash(1)) {
      UpperTriangle upper = new UpperTriangle(stash, rows);
      if (file.mirror < 0 && file.rowCount == 1) {
        replace(
            head.length(),
            head.length(),
            (head.endsWith(lineEnd) ? "" : lineEnd) + unlisted(upper));
      }
      file.requireEntryCount(
          file.text.copy(
              copier, progress, (chunk, words, index) -> copyValue(chunk, words, index, upper)));
    }
  }

  private void copyValue(TextChunk chunk, WordScanner words, long index, UpperTriangle upper)
      throws IOException, WordScanner.BadLine {
    if (index == file.entryCount) {
      throw file.wrongCount("more follow");
    }
    int lineStart = words.lineStart();
    long start = chunk.position(lineStart);
    if (file.mirror != 0 && row == file.firstRow(column)) {
      replace(start, start, unlisted(upper));
    }
    if (file.mirror != 0 && row != column && rows.takes(column)) {
      upper.add(mirrorValue(chunk, words) + lineEnd);
    }
    words.skipLine();
    long end = chunk.position(words.position());
    if (file.mirror < 0 && index == file.entryCount - 1) {
      // The last column lists no value. It follows this line, which in the chunk surely has an end.
      String line = rows.takes(row) ? text(chunk, lineStart, words.position()) : "";
      column++;
      replace(start, end, line + unlisted(upper));
    } else if (!rows.takes(row)) {
      copier.drop(start, end);
    }
    if (++row == file.rowCount) {
      row = file.firstRow(++column);
    }
  }

  /// The lines of the current column that come before those that the file lists.
  private String unlisted(UpperTriangle upper) {
    return upper.nextColumn() + (file.mirror < 0 && rows.takes(column) ? "0" + lineEnd : "");
  }

  /// Reads a value, and returns the text of its mirror image.
  private String mirrorValue(TextChunk chunk, WordScanner words) throws WordScanner.BadLine {
    int start = words.position();
    double value = words.number();
    String text = text(chunk, start, words.position());
    if (file.mirror > 0 || Double.isNaN(value)) {
      return text;
    }
    char first = text.charAt(0);
    return switch (first) {
      case '-' -> text.substring(1);
      case '+' -> "-" + text.substring(1);
      default -> first == '.' || Character.isDigit(first) ? "-" + text : Double.toString(-value);
    };
  }

  private void replace(long start, long end, String text) throws IOException {
    copier.replace(start, end, text.getBytes(ISO_8859_1));
  }

  private static String text(TextChunk chunk, int start, int end) {
    return new String(chunk.bytes(), start, end - start, ISO_8859_1);
  }
}
