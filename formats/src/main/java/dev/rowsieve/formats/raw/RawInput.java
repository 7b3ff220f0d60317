package dev.rowsieve.formats.raw;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FlatArray;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import java.nio.ByteOrder;

/// Opens little-endian values, row after row, from an offset to the end.
public final class RawInput {
  private RawInput() {}

  public static Part open(Origin origin, int columnCount, NumberType type, long offset) {
    if (offset < 0) {
      throw origin.wrongOption("--offset must be at least 0, but is " + offset + ".");
    }
    return FlatArray.byRow(
            new Description("raw", Description.UNKNOWN, columnCount, type),
            offset,
            ByteOrder.LITTLE_ENDIAN,
            "Check --columns and --dtype; if the file has a header, pass --offset.")
        .in(origin);
  }
}
