package dev.rowsieve.formats.arrow;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Schema;

/// Finds the columns in which pandas stored a frame's index. They label rows and are not data.
final class PandasIndex {
  /// What pandas calls an index that has no name.
  private static final String UNNAMED = "__index_level_0__";

  private PandasIndex() {}

  static Set<String> columnNames(Schema schema) {
    for (int i = 0; i < schema.customMetadataLength(); i++) {
      KeyValue entry = schema.customMetadata(i);
      if ("pandas".equals(entry.key()) && entry.value() != null) {
        return parse(entry.value());
      }
    }
    return Set.of(UNNAMED);
  }

  /// Reads `{"index_columns": ["name", {"kind": "range"}], ...}`. A range has no column.
  static Set<String> parse(String metadata) {
    Set<String> names = new HashSet<>(Set.of(UNNAMED));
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
