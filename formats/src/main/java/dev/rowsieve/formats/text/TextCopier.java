package dev.rowsieve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.ByteCopier;
import dev.rowsieve.formats.copy.CellEdits;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/// Copies the stored bytes of a text, but for the spans that are dropped or replaced. It follows
/// behind a reader of that text, so positions are those of [Encodings#decoded], and never fall.
public final class TextCopier implements AutoCloseable {
  private final ByteSource encoded;
  private final @Nullable Charset charset;
  private final ReadContext context;
  private final ByteCopier copier;

  /// Null if the text is not transcoded, so that its positions only lack `markBytes`.
  private final @Nullable EncodedPositions positions;

  private final int markBytes;

  /// The stored bytes that have been gone through.
  private long passedBytes;

  /// `encoded` and `charset` are as for [Encodings#decoded].
  public TextCopier(
      ByteSource encoded, @Nullable Charset charset, OutputStream out, ReadContext context)
      throws IOException {
    this.encoded = encoded;
    this.charset = charset;
    this.context = context;
    byte[] mark = "\uFEFF".getBytes(UTF_8);
    markBytes =
        UTF_8.equals(charset) && Arrays.equals(encoded.head(mark.length), mark) ? mark.length : 0;
    copier = new ByteCopier(encoded, out, _ -> context.checkCancellation());
    try {
      positions =
          charset == null || charset.equals(UTF_8) ? null : new EncodedPositions(encoded, charset);
    } catch (RuntimeException e) {
      copier.close();
      throw e;
    }
  }

  /// Copies all that comes before `position`.
  public void keepUpTo(long position) throws IOException {
    copier.pass(advanceTo(position), true);
  }

  public void drop(long start, long end) throws IOException {
    keepUpTo(start);
    copier.pass(advanceTo(end), false);
  }

  /// `text` is as [Encodings#decoded] would give it.
  public void replace(long start, long end, byte[] text) throws IOException {
    keepUpTo(start);
    copier.replace(advanceTo(end), encode(text));
  }

  /// Copies the rest of the text.
  public void finish() throws IOException {
    copier.passRest(true);
  }

  public ReadContext context() {
    return context;
  }

  /// Copies the rest of the text, but for the records of the rows that are not chosen. The reader's
  /// own parsers say which records are rows.
  public void finish(TextFeed.RowSyntax syntax, RowChoice rows, LongConsumer passed)
      throws IOException {
    finish(syntax, rows, EditedRecord::abandon, passed);
  }

  /// As [#finish(TextFeed.RowSyntax, RowChoice, LongConsumer)], with the rows' edits, which
  /// `editor` places in each record that has some.
  public void finish(
      TextFeed.RowSyntax syntax, RowChoice rows, Consumer<EditedRecord> editor, LongConsumer passed)
      throws IOException {
    CellEdits all = rows.edits();
    EditCursor edits = all.inRows(0, rows.rowCount());
    CopyProgress progress = new CopyProgress(rows, (double) rows.rowCount(), context, passed);
    // What is odd in the lines was told when they were judged.
    ReadContext quiet = ReadContext.quiet(context.resources(), NumberType.FLOAT64);
    long row = 0;
    try (TextFeed feed =
        new TextFeed(Encodings.decoded(encoded, charset), syntax, quiet, _ -> {})) {
      for (ClosingRows.RowRun run = feed.nextRun(); run != null; run = feed.nextRun()) {
        if (row + run.count() > rows.rowCount()) {
          RowCopy.requireRowCount(encoded, rows, row + run.count());
        }
        for (int i = 0; i < run.count(); i++, row++) {
          int start = run.spans()[2 * i];
          int end = run.spans()[2 * i + 1];
          if (!rows.takes(row)) {
            drop(run.origin() + start, run.origin() + end);
          } else if (edits.row() == row) {
            EditedRecord record = new EditedRecord(Arrays.copyOfRange(run.text(), start, end));
            for (; edits.row() == row; edits.advance()) {
              record.add(edits.column(), all.text(edits.column(), edits.value()));
            }
            editor.accept(record);
            for (int left = record.writeTo(this, run.origin() + start); left > 0; left--) {
              all.leaveGap();
            }
          }
        }
        keepUpTo(run.origin() + run.spans()[2 * run.count() - 1]);
        progress.advance(run.count());
      }
    }
    RowCopy.requireRowCount(encoded, rows, row);
    finish();
    progress.finish();
  }

  private byte[] encode(byte[] text) {
    return positions == null || charset == null ? text : new String(text, UTF_8).getBytes(charset);
  }

  /// Returns the stored bytes between the last position and this one.
  private long advanceTo(long position) {
    long before = passedBytes;
    passedBytes = positions == null ? markBytes + position : positions.of(position);
    return passedBytes - before;
  }

  @Override
  public void close() throws IOException {
    try (EncodedPositions _ = positions) {
      copier.close();
    }
  }
}
