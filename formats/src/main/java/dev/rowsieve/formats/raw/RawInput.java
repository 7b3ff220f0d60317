package dev.rowsieve.formats.raw;

import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ValueRun;
import java.nio.ByteOrder;
import java.util.Locale;

/// Opens a file of little-endian values, row after row, from an offset to the end.
public final class RawInput {
  private RawInput() {}

  public static FileMatrix open(InputFile file, int columnCount, NumberType type, long offset) {
    if (columnCount < 1 || columnCount > Description.MOST_COLUMNS) {
      throw file.wrongOption(
          "--columns must be from 1 to "
              + Description.MOST_COLUMNS
              + ", but is "
              + columnCount
              + ".");
    }
    if (offset < 0) {
      throw file.wrongOption("--offset must be at least 0, but is " + offset + ".");
    }
    if (offset >= file.size()) {
      throw file.refusal(
          "--offset " + offset + " skips all " + file.size() + " bytes. Pass a smaller offset.");
    }
    long dataBytes = file.size() - offset;
    long rowBytes = (long) columnCount * type.bytes();
    if (dataBytes % rowBytes != 0) {
      throw file.refusal(
          String.format(
              Locale.ROOT,
              "%,d bytes is not a whole number of rows of %d %s values (%,d left over)."
                  + " Check --columns and --dtype; if the file has a header, pass --offset.",
              dataBytes,
              columnCount,
              type.label(),
              dataBytes % rowBytes));
    }
    long rowCount = dataBytes / rowBytes;
    ValueRun values = new ValueRun(offset, type, ByteOrder.LITTLE_ENDIAN);
    return FileMatrix.of(
        file,
        new Description("raw", rowCount, columnCount, type),
        new Batch.ByRow(0, rowCount, values, ValueRun.NO_NULLS));
  }
}
