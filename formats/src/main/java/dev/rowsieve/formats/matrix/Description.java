package dev.rowsieve.formats.matrix;

import java.util.List;

/// What a file's header says of its matrix.
///
/// @param format such as `npy`
/// @param type the stored type; for a table of several types, the type that they are read as
/// @param columnsUsed the names of the table columns that make the matrix; empty if not a table
public record Description(
    String format,
    long rowCount,
    int columnCount,
    NumberType type,
    List<String> columnsUsed,
    List<LeftOut> columnsLeftOut) {

  /// Keeps a row of doubles within 1 GiB.
  public static final int MOST_COLUMNS = 1 << 27;

  /// A table column that is not part of the matrix.
  public record LeftOut(String name, String type) {}

  /// An array whose columns have no names.
  public Description(String format, long rowCount, int columnCount, NumberType type) {
    this(format, rowCount, columnCount, type, List.of(), List.of());
  }
}
