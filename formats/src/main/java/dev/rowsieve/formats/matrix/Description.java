package dev.rowsieve.formats.matrix;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// What an input holds.
///
/// @param type as stored; for a table of several types, the type that they are read as
public record Description(
    String format, long rowCount, int columnCount, NumberType type, Names names) {
  /// Keeps a row of doubles within 1 GiB.
  public static final int MOST_COLUMNS = 1 << 27;

  /// A count that only reading all rows can tell.
  public static final int UNKNOWN = -1;

  /// An array whose columns have no names.
  public Description(String format, long rowCount, int columnCount, NumberType type) {
    this(format, rowCount, columnCount, type, Names.NONE);
  }

  /// As stored.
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

  public Description named(String otherFormat, Names other) {
    return new Description(otherFormat, rowCount, columnCount, type, other);
  }

  /// Of this matrix with the rows of another shard below it.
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

  /// Under the keys of `inspect --json`. The caller may add more.
  public Map<String, @Nullable Object> summary(String path, long bytes) {
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("path", path);
    summary.put("format", format);
    summary.put("rows", rowCount);
    summary.put("columns", columnCount);
    summary.put("dtype", type.label());
    summary.put("bytes", bytes);
    summary.put("columns_used", names.used());
    summary.put("columns_named", names.eachColumn());
    List<Map<String, String>> leftOut = new ArrayList<>();
    for (Names.LeftOut column : names.leftOut()) {
      leftOut.add(new TreeMap<>(Map.of("name", column.name(), "type", column.type())));
    }
    summary.put("columns_left_out", leftOut);
    summary.put("id_columns", names.ids().stream().map(Names.Id::name).toList());
    summary.put("text", names.dialect().isEmpty() ? null : names.dialect());
    return summary;
  }
}
