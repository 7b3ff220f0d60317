package dev.rowsieve.formats.raw;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.Layout;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ValueRun;
import java.nio.ByteOrder;
import java.util.Locale;

/// Opens little-endian values, row after row, from an offset to the end.
public final class RawInput {
  private RawInput() {}

  /// With an unknown row count.
  public static Layout layout(Origin origin, int columnCount, NumberType type, long offset) {
    if (columnCount < 1 || columnCount > Description.MOST_COLUMNS) {
      throw origin.wrongOption(
          "--columns must be from 1 to "
              + Description.MOST_COLUMNS
              + ", but is "
              + columnCount
              + ".");
    }
    if (offset < 0) {
      throw origin.wrongOption("--offset must be at least 0, but is " + offset + ".");
    }
    return new Layout(
        new Description("raw", Description.UNKNOWN, columnCount, type),
        new ValueRun(offset, type, ByteOrder.LITTLE_ENDIAN));
  }

  public static FileMatrix open(InputFile file, Layout layout) {
    long offset = layout.values().position();
    if (offset > 0 && offset >= file.size()) {
      throw file.refusal(
          "--offset " + offset + " skips all " + file.size() + " bytes. Pass a smaller offset.");
    }
    long dataBytes = file.size() - offset;
    long rowBytes = layout.description().rowBytes();
    if (dataBytes % rowBytes != 0) {
      throw notWholeRows(file, layout.description(), dataBytes);
    }
    long rowCount = dataBytes / rowBytes;
    return FileMatrix.of(
        file,
        layout.description().withRowCount(rowCount),
        new Batch.ByRow(0, rowCount, layout.values(), ValueRun.NO_NULLS));
  }

  public static RowsieveException notWholeRows(Origin origin, Description matrix, long dataBytes) {
    return origin.refusal(
        String.format(
            Locale.ROOT,
            "%,d bytes is not a whole number of rows of %d %s values (%,d left over)."
                + " Check --columns and --dtype; if the file has a header, pass --offset.",
            dataBytes,
            matrix.columnCount(),
            matrix.type().label(),
            dataBytes % matrix.rowBytes()));
  }
}
