package dev.rowsieve.formats.parquet.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashReader;
import dev.rowsieve.formats.stash.StashWriter;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The id cells of a row group, which come row by row and leave column by column. Each waits as its
/// length and the bytes that Parquet stores.
final class WaitingIds {
  private static final int NULL = -1;

  private final List<ColumnRoles.Id> columns;
  private final Stash stash;
  private final StashWriter writer;
  private int cellCount;
  private long size;

  WaitingIds(List<ColumnRoles.Id> columns, Stash stash) {
    this.columns = columns;
    this.stash = stash;
    writer = new StashWriter(stash);
  }

  int columnCount() {
    return columns.size();
  }

  long size() {
    return size;
  }

  /// Takes the next cell, row after row.
  void add(@Nullable String cell) {
    boolean isInteger = columns.get(cellCount++ % columns.size()).isInteger();
    byte[] bytes = cell == null ? new byte[0] : isInteger ? int64(cell) : cell.getBytes(UTF_8);
    writer.room(Integer.BYTES).putInt(cell == null ? NULL : bytes.length);
    writer.put(bytes);
    size += (long) Integer.BYTES + bytes.length;
  }

  private static byte[] int64(String cell) {
    byte[] bytes = new byte[Long.BYTES];
    ByteSink.LONG.set(bytes, 0, Long.parseLong(cell));
    return bytes;
  }

  void writeColumn(int column, ColumnWriter out) throws IOException {
    writer.flush();
    StashReader reader = new StashReader(stash);
    for (int cell = 0; cell < cellCount; cell++) {
      int length = reader.next(Integer.BYTES).getInt();
      byte[] bytes = reader.bytes(Math.max(0, length));
      if (cell % columns.size() != column) {
        continue;
      }
      if (length == NULL) {
        out.nulls(0, 0, 1);
      } else {
        out.values(0, bytes, 0, length, 1);
      }
    }
  }

  void clear() {
    cellCount = 0;
    size = 0;
    stash.clear();
  }
}
