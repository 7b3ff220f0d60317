package dev.rowsieve.formats.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Finds the columns in which pandas stored a frame's index. They label rows and are not data.
public final class PandasIndex {
  /// How pandas starts the name of an index that has none.
  private static final String UNNAMED = "__index_level_";

  private PandasIndex() {}

  /// The key of pandas' note among a table's metadata.
  public static final String KEY = "pandas";

  /// `fields`, with those that `note` names as the index marked so.
  public static List<Field> mark(List<Field> fields, @Nullable String note) {
    Predicate<String> isIndex = names(note);
    return fields.stream()
        .map(field -> isIndex.test(field.name()) ? field.asIndex() : field)
        .toList();
  }

  /// Accepts the names of the index's columns.
  public static Predicate<String> names(@Nullable String note) {
    Set<String> index = note == null ? Set.of() : parse(note);
    return name -> index.contains(name) || name.startsWith(UNNAMED);
  }

  /// Reads `{"index_columns": ["name", {"kind": "range"}], ...}`. A range has no column.
  private static Set<String> parse(String metadata) {
    Set<String> names = new HashSet<>();
    try (JsonParser json = new JsonFactory().createParser(metadata)) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        boolean isIndex = json.currentName().equals("index_columns");
        if (json.nextToken() == JsonToken.START_ARRAY && isIndex) {
          while (json.nextToken() != JsonToken.END_ARRAY) {
            if (json.currentToken() == JsonToken.VALUE_STRING) {
              names.add(json.getText());
            }
            json.skipChildren();
          }
        }
        json.skipChildren();
      }
      return names;
    } catch (IOException e) {
      // The note is optional, and the columns that are used are always shown.
      return names;
    }
  }
}
