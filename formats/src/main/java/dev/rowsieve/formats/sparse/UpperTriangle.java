package dev.rowsieve.formats.sparse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/// Takes the lines of the values above the diagonal row by row, and gives them back column by
/// column. It holds only those of the chosen rows.
final class UpperTriangle {
  private final Stash stash;
  private final StashWriter writer;
  private final RowChoice rows;

  /// For each row so far, the position of its next line, which is a length and then the text.
  private long[] positions = new long[16];

  private int column;

  UpperTriangle(Stash stash, RowChoice rows) {
    this.stash = stash;
    this.rows = rows;
    writer = new StashWriter(stash);
  }

  /// Returns the lines of the next column, and starts the row of that number.
  String nextColumn() {
    writer.flush();
    StringBuilder lines = new StringBuilder();
    for (int row = 0; row < column; row++) {
      if (rows.takes(row)) {
        int length =
            ByteBuffer.wrap(next(row, Integer.BYTES)).order(ByteOrder.nativeOrder()).getInt();
        lines.append(new String(next(row, length), ISO_8859_1));
      }
    }
    positions = column == positions.length ? Arrays.copyOf(positions, 2 * column) : positions;
    positions[column++] = stash.size();
    return lines.toString();
  }

  /// Adds to the current row, which is chosen.
  void add(String line) {
    writer.room(Integer.BYTES).putInt(line.length());
    writer.put(line.getBytes(ISO_8859_1));
  }

  private byte[] next(int row, int length) {
    positions[row] += length;
    return stash.access().bytes(positions[row] - length, length);
  }
}
