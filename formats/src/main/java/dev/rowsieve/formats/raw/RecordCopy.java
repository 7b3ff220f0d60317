package dev.rowsieve.formats.raw;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.ByteCopier;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.copy.ValueCoder;
import dev.rowsieve.formats.matrix.FlatArray;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.function.LongConsumer;

/// Copies chosen rows of one size, and the bytes before the first as they are.
record RecordCopy(ByteSource source, FlatArray array) implements RowCopy {
  @Override
  public boolean takesEdits() {
    return true;
  }

  @Override
  public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException {
    double bytes = (double) array.start() + (double) rows.rowCount() * (double) array.rowBytes();
    CopyProgress progress = new CopyProgress(rows, bytes, context, passed);
    try (ByteCopier copier = new ByteCopier(source, out, progress::advance)) {
      copier.pass(array.start(), true);
      NumberType type = array.description().type();
      long lead = array.rowBytes() - array.description().rowBytes();
      copier.passRows(
          rows,
          array.rowBytes(),
          rows.edits().inRows(0, rows.rowCount()),
          column -> lead + (long) column * type.bytes(),
          ValueCoder.of(type, ByteOrder.LITTLE_ENDIAN));
      copier.requireEnd(rows);
    }
    if (array.start() > 0 && rows.takenCount() < rows.rowCount()) {
      context
          .warnings()
          .accept(
              source.name()
                  + ": the first "
                  + array.start()
                  + " bytes are copied as they are. If they count the rows, correct the count.");
    }
    progress.finish();
  }
}
