package dev.rowsieve.formats.copy;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.IntToLongFunction;
import java.util.function.LongConsumer;

/// Goes through a source from front to back, and copies or drops each span of its bytes. Spans may
/// be as short as one value. The output is complete only after [#close].
public final class ByteCopier implements AutoCloseable {
  private static final int BUFFER_BYTES = 256 << 10;

  private final ByteSource source;
  private final ByteStream in;
  private final OutputStream out;
  private final LongConsumer progress;

  /// The bytes to write gather at its start, up to `kept`. Those from `position` on are unread.
  private final byte[] buffer = new byte[BUFFER_BYTES];

  private int kept;
  private int position;
  private int limit;

  /// `progress` takes the length of each piece that is read. `out` is never closed.
  public ByteCopier(ByteSource source, OutputStream out, LongConsumer progress) {
    this.source = source;
    this.out = out;
    this.progress = progress;
    in = source.stream();
  }

  /// Copies or drops the next `length` bytes, which must exist.
  public void pass(long length, boolean isKept) throws IOException {
    if (passUpTo(length, isKept) < length) {
      throw source.refusal("the file is truncated. Copy or write it again.");
    }
  }

  /// Copies or drops all that is left, and returns its length.
  public long passRest(boolean isKept) throws IOException {
    return passUpTo(Long.MAX_VALUE, isKept);
  }

  /// Writes `bytes` in place of the next `length`.
  public void replace(long length, byte[] bytes) throws IOException {
    pass(length, false);
    if (kept + bytes.length > position) {
      flush();
      out.write(bytes);
    } else {
      System.arraycopy(bytes, 0, buffer, kept, bytes.length);
      kept += bytes.length;
    }
  }

  /// Goes through all rows, which lie side by side, and copies the chosen ones.
  public void passRows(RowChoice rows, long rowBytes) throws IOException {
    passRows(rows, 0, rows.rowCount(), rowBytes);
  }

  /// As [#passRows(RowChoice, long)], with new values in some cells.
  ///
  /// @param offsets gives the place of a column's value among the bytes of its row, in rising order
  public void passRows(
      RowChoice rows, long rowBytes, EditCursor edits, IntToLongFunction offsets, ValueCoder coder)
      throws IOException {
    long next = 0;
    for (long row; (row = edits.row()) != EditCursor.END; next = row + 1) {
      passRows(rows, next, row, rowBytes);
      long done = 0;
      for (; edits.row() == row; edits.advance()) {
        long offset = offsets.applyAsLong(edits.column());
        byte[] value = coder.encode(edits.value());
        pass(offset - done, true);
        replace(value.length, value);
        done = offset + value.length;
      }
      pass(rowBytes - done, true);
    }
    passRows(rows, next, rows.rowCount(), rowBytes);
  }

  private void passRows(RowChoice rows, long from, long to, long rowBytes) throws IOException {
    long mostAtOnce = Math.max(1, BUFFER_BYTES / Math.max(1, rowBytes));
    for (long row = from; row < to; ) {
      long end = rows.runEnd(row, Math.min(to, row + mostAtOnce));
      long length = (end - row) * rowBytes;
      if (passUpTo(length, rows.takes(row)) < length) {
        RowCopy.requireRowCount(source, rows, row);
      }
      row = end;
    }
  }

  /// Refuses a source that goes on after its last row. Reading to the end also checks a checksum.
  public void requireEnd(RowChoice rows) throws IOException {
    RowCopy.requireRowCount(source, rows, rows.rowCount() + passUpTo(1, false));
  }

  private long passUpTo(long length, boolean isKept) throws IOException {
    long done = 0;
    while (done < length && (position < limit || refill())) {
      int count = (int) Math.min(length - done, limit - position);
      if (isKept) {
        System.arraycopy(buffer, position, buffer, kept, count);
        kept += count;
      }
      position += count;
      done += count;
    }
    return done;
  }

  private boolean refill() throws IOException {
    flush();
    position = 0;
    limit = in.fill(buffer, 0, buffer.length);
    progress.accept(limit);
    return limit > 0;
  }

  private void flush() throws IOException {
    int count = kept;
    kept = 0;
    out.write(buffer, 0, count);
  }

  @Override
  public void close() throws IOException {
    try (in) {
      flush();
    }
  }
}
