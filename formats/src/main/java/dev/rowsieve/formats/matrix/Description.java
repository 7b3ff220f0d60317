package dev.rowsieve.formats.matrix;

import dev.rowsieve.formats.summary.MatrixSummary;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The format, the size, the number type and the column names of an input.
///
/// @param type as stored; for a table of several types, the type that they are read as
public record Description(
    String format, long rowCount, int columnCount, NumberType type, ColumnRoles names) {
  /// This limit keeps a row of doubles within 1 GiB.
  public static final int MOST_COLUMNS = 1 << 27;

  /// A count that only reading all rows can tell.
  public static final int UNKNOWN = -1;

  /// An array whose columns have no names.
  public Description(String format, long rowCount, int columnCount, NumberType type) {
    this(format, rowCount, columnCount, type, ColumnRoles.NONE);
  }

  /// Returns the size of one row as it is stored.
  public long rowBytes() {
    return (long) columnCount * type.bytes();
  }

  /// One name for each column, or none.
  public List<String> columnNames() {
    return names.eachColumn() ? names.used() : List.of();
  }

  public Description withRowCount(long count) {
    return withShape(count, columnCount);
  }

  public Description withShape(long rows, int columns) {
    return new Description(format, rows, columns, type, names);
  }

  public Description withType(NumberType other) {
    return new Description(format, rowCount, columnCount, other, names);
  }

  public Description named(String otherFormat, ColumnRoles other) {
    return new Description(otherFormat, rowCount, columnCount, type, other);
  }

  /// Describes this matrix with the rows of another shard below it.
  public Description followedBy(Description next) {
    return new Description(
        format.equals(next.format) ? format : "mixed",
        rowCount == UNKNOWN || next.rowCount == UNKNOWN
            ? UNKNOWN
            : Math.addExact(rowCount, next.rowCount),
        columnCount,
        type.commonWith(next.type),
        names.followedBy(next.names));
  }

  /// `bytes` is the size of the input, if it is known.
  public MatrixSummary summary(String path, @Nullable Long bytes) {

    return new MatrixSummary(
        path,
        format,
        rowCount,
        columnCount,
        type.label(),
        Optional.ofNullable(bytes),
        names.used(),
        names.eachColumn(),
        names.leftOut(),
        names.ids().stream().map(ColumnRoles.Id::name).toList(),
        Optional.ofNullable(names.dialect()),
        names.array());
  }
}
