package dev.rowsieve.formats.npy;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.ByteCopier;
import dev.rowsieve.formats.copy.CellEdits;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.copy.ValueCoder;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.LongConsumer;

/// Copies chosen rows of a .npy array. It never looks at a value, so any type of fixed size will
/// do, unless cells are edited.
///
/// @param valueBytes the size of one value
record NpyCopy(ByteSource source, NpyHeader header, long valueBytes) implements RowCopy {
  @Override
  public boolean takesEdits() {
    return true;
  }

  @Override
  public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException {
    double bytes = (double) rows.rowCount() * (double) (header.rowLength() * valueBytes);
    CopyProgress progress = new CopyProgress(rows, bytes, context, passed);
    write(rows, rows.edits(), out, progress);
    progress.finish();
  }

  /// `progress` counts the bytes of the source.
  void write(RowChoice rows, CellEdits edits, OutputStream out, CopyProgress progress)
      throws IOException {
    RowCopy.requireRowCount(source, rows, header.shape().getFirst());
    try (ByteCopier copier = new ByteCopier(source, out, progress::advance)) {
      copier.replace(header.dataStart(), header.withRowCount(source, rows.takenCount()));
      ValueCoder coder =
          value -> ValueCoder.of(requireNonNull(header.type()), header.order()).encode(value);
      if (header.fortranOrder()) {
        for (long stored = 0; stored < header.rowLength(); stored++) {
          EditCursor column = edits.inColumn(columnAt(stored), 0, rows.rowCount());
          copier.passRows(rows, valueBytes, column, _ -> 0, coder);
        }
      } else {
        copier.passRows(
            rows,
            header.rowLength() * valueBytes,
            edits.inRows(0, rows.rowCount()),
            column -> column * valueBytes,
            coder);
      }
      copier.requireEnd(rows);
    }
  }

  /// The matrix's column at this place in Fortran order, in which the first index runs fastest.
  private int columnAt(long stored) {
    long column = 0;
    long rest = stored;
    for (long size : header.shape().subList(1, header.shape().size())) {
      column = column * size + rest % size;
      rest /= size;
    }
    return (int) column;
  }
}
