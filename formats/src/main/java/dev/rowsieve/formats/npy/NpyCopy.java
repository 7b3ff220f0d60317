package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.ByteCopier;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.LongConsumer;

/// Copies chosen rows of a .npy array. It never looks at a value, so any type of fixed size will
/// do.
///
/// @param valueBytes the size of one value
record NpyCopy(ByteSource source, NpyHeader header, long valueBytes) implements RowCopy {
  @Override
  public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException {
    double bytes = (double) rows.rowCount() * (double) (header.rowLength() * valueBytes);
    CopyProgress progress = new CopyProgress(rows, bytes, context, passed);
    write(rows, out, progress);
    progress.finish();
  }

  /// `progress` counts the bytes of the source.
  void write(RowChoice rows, OutputStream out, CopyProgress progress) throws IOException {
    RowCopy.requireRowCount(source, rows, header.shape().getFirst());
    try (ByteCopier copier = new ByteCopier(source, out, progress::advance)) {
      copier.replace(header.dataStart(), header.withRowCount(source, rows.takenCount()));
      if (header.fortranOrder()) {
        for (long column = 0; column < header.rowLength(); column++) {
          copier.passRows(rows, valueBytes);
        }
      } else {
        copier.passRows(rows, header.rowLength() * valueBytes);
      }
      copier.requireEnd(rows);
    }
  }
}
