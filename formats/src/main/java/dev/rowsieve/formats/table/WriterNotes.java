package dev.rowsieve.formats.table;

import dev.rowsieve.formats.summary.Json;
import dev.rowsieve.formats.table.DataRule.Label;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Reads what pandas and Spark note of a table's columns among its metadata: which of the numbers
/// are a [Label].
public final class WriterNotes {
  private static final String PANDAS = "pandas";
  private static final String SPARK = "org.apache.spark.sql.parquet.row.metadata";

  private WriterNotes() {}

  /// `metadata` gives the value of a key, or null.
  public static List<TableColumn> mark(
      List<TableColumn> columns, Function<String, @Nullable String> metadata) {
    Map<String, Label> labels = new HashMap<>();
    // The notes on all columns of a wide table would take more memory than the table's own schema.
    Map<?, ?> spark =
        parse(metadata.apply(SPARK), field -> text(field, "type").startsWith("interval"));
    for (Object field : list(spark, "fields")) {
      labels.put(text(field, "name"), Label.DURATION);
    }
    Map<?, ?> pandas = parse(metadata.apply(PANDAS), column -> pandasLabel(column) != null);
    for (Object column : list(pandas, "columns")) {
      Label label = pandasLabel(column);
      if (label != null) {
        String stored = text(column, "field_name");
        labels.put(stored.isEmpty() ? text(column, "name") : stored, label);
      }
    }
    // An index that is a range has an object here, and no column.
    for (Object level : list(pandas, "index_columns")) {
      if (level instanceof String name) {
        labels.put(name, Label.INDEX);
      }
    }
    return columns.stream()
        .map(
            column -> {
              Label label = column.isField() ? null : labels.get(column.name());
              return label == null ? column : label.mark(column);
            })
        .toList();
  }

  private static @Nullable Label pandasLabel(Object column) {
    String numpyType = text(column, "numpy_type");
    if (text(column, "pandas_type").equals("categorical")) {
      return Label.CATEGORY;
    }
    if (numpyType.startsWith("timedelta") || numpyType.startsWith("duration")) {
      return Label.DURATION;
    }
    return numpyType.startsWith("period") ? Label.PERIOD : null;
  }

  /// A note is optional, and the columns that are used are always shown, so a damaged one is none.
  static Map<?, ?> parse(@Nullable String note) {
    return parse(note, _ -> true);
  }

  private static Map<?, ?> parse(@Nullable String note, Predicate<Map<?, ?>> wanted) {
    try {
      return note == null ? Map.of() : Json.parse(note, wanted);
    } catch (UncheckedIOException e) {
      return Map.of();
    }
  }

  static List<?> list(Map<?, ?> object, String key) {
    return object.get(key) instanceof List<?> items ? items : List.of();
  }

  private static String text(@Nullable Object object, String key) {
    return object instanceof Map<?, ?> map && map.get(key) instanceof String text ? text : "";
  }
}
