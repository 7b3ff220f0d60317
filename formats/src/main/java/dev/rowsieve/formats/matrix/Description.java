package dev.rowsieve.formats.matrix;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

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

  /// The row count of a pipe that has not ended.
  public static final long UNKNOWN = -1;

  /// A table column that is not part of the matrix.
  public record LeftOut(String name, String type) {}

  /// An array whose columns have no names.
  public Description(String format, long rowCount, int columnCount, NumberType type) {
    this(format, rowCount, columnCount, type, List.of(), List.of());
  }

  /// As stored.
  public long rowBytes() {
    return (long) columnCount * type.bytes();
  }

  public Description withRowCount(long count) {
    return new Description(format, count, columnCount, type, columnsUsed, columnsLeftOut);
  }

  /// Of this matrix with the rows of another shard below it.
  public Description followedBy(Description next) {
    return new Description(
        format.equals(next.format) ? format : "mixed",
        Math.addExact(rowCount, next.rowCount),
        columnCount,
        type.commonWith(next.type),
        columnsUsed,
        columnsLeftOut);
  }

  /// Under the keys of `inspect --json`. The caller may add more.
  public Map<String, @Nullable Object> summary(String path, long bytes) {
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("path", path);
    summary.put("format", format);
    summary.put("rows", rowCount == UNKNOWN ? null : Long.valueOf(rowCount));
    summary.put("columns", columnCount);
    summary.put("dtype", type.label());
    summary.put("bytes", bytes);
    summary.put("columns_used", columnsUsed);
    List<Map<String, String>> leftOut = new ArrayList<>();
    for (LeftOut column : columnsLeftOut) {
      leftOut.add(new TreeMap<>(Map.of("name", column.name(), "type", column.type())));
    }
    summary.put("columns_left_out", leftOut);
    return summary;
  }
}
