package dev.rowsieve.formats.zarr;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A JSON object in a store's metadata. A key whose value is null counts as absent.
///
/// @param key of the file that holds it
record Metadata(NamedSource source, String key, Map<?, ?> entries) {
  private static final int MOST_BYTES = 64 << 20;

  /// So many take some tens of megabytes.
  private static final int MOST_VALUES = 1 << 19;

  /// A copy of the metadata of all below a group, which may be large or out of date.
  private static final String CONSOLIDATED = "consolidated_metadata";

  /// Python writes NaN and the infinities as bare words.
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  /// Null if there is no such file.
  static @Nullable Metadata read(NamedSource source, ZarrKeys keys, String key) {
    ZarrKeys.Value value = keys.find(key);
    if (value == null) {
      return null;
    }
    Metadata blank = new Metadata(source, key, Map.of());
    if (value.size() > MOST_BYTES) {
      throw blank.tooLarge();
    }
    byte[] bytes = new byte[(int) value.size()];
    try {
      value.read(0, bytes, bytes.length);
      try (JsonParser json = JSON.createParser(bytes)) {
        json.nextToken();
        return blank.objectOf(blank.parse(json, new int[1]), "its content");
      }
    } catch (IOException e) {
      throw blank.damaged("it is not whole JSON");
    }
  }

  private @Nullable Object parse(JsonParser json, int[] count) throws IOException {
    if (++count[0] > MOST_VALUES) {
      throw tooLarge();
    }
    return switch (json.currentToken()) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> map = new HashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
          json.nextToken();
          if (name.equals(CONSOLIDATED)) {
            json.skipChildren();
          } else {
            map.put(name, parse(json, count));
          }
        }
        yield map;
      }
      case START_ARRAY -> {
        List<@Nullable Object> list = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          list.add(parse(json, count));
        }
        yield list;
      }
      case VALUE_STRING -> json.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> json.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case null, default -> null;
    };
  }

  @Nullable Object get(String name) {
    return entries.get(name);
  }

  /// An empty one if it is absent.
  Metadata object(String name) {
    return get(name) == null ? objectOf(Map.of(), name) : objectOf(get(name), name);
  }

  /// A bare name stands for an object with only that name.
  Metadata extension(@Nullable Object value, String what) {
    return objectOf(value instanceof String name ? Map.of("name", name) : value, what);
  }

  List<Metadata> extensions(String name) {
    return list(name).stream().map(each -> extension(each, name)).toList();
  }

  Metadata configuration() {
    return object("configuration");
  }

  /// Empty if it is absent.
  List<?> list(String name) {
    return switch (get(name)) {
      case null -> List.of();
      case List<?> list -> list;
      default -> throw invalid(name);
    };
  }

  String text(String name) {
    if (!(get(name) instanceof String text)) {
      throw invalid(name);
    }
    return text;
  }

  /// One of the `choices`, of which the first is the default.
  String choice(String name, String... choices) {
    String text = get(name) == null ? choices[0] : text(name);
    if (!List.of(choices).contains(text)) {
      throw invalid(name);
    }
    return text;
  }

  List<Long> sizes(String name) {
    return sizesOf(get(name), name);
  }

  List<Long> sizesOf(@Nullable Object value, String what) {
    if (!(value instanceof List<?> list)) {
      throw invalid(what);
    }
    return list.stream().map(each -> sizeOf(each, what)).toList();
  }

  long sizeOf(@Nullable Object value, String what) {
    if (!(value instanceof Integer || value instanceof Long) || ((Number) value).longValue() < 0) {
      throw invalid(what);
    }
    return ((Number) value).longValue();
  }

  private Metadata objectOf(@Nullable Object value, String what) {
    if (!(value instanceof Map<?, ?> map)) {
      throw invalid(what);
    }
    return new Metadata(source, key, map);
  }

  RowsieveException invalid(String name) {
    return damaged(name + " is absent or not valid");
  }

  private RowsieveException damaged(String finding) {
    return source.refusal(
        Quoted.whole(key) + " is damaged: " + finding + ". Copy or save the store again.");
  }

  private RowsieveException tooLarge() {
    return source.refusal(
        Quoted.whole(key)
            + " has over 64 MiB or "
            + MOST_VALUES
            + " values. Save the store with fewer attributes.");
  }

  /// `feature` completes "needs".
  RowsieveException unsupported(String feature) {
    return source.refusal(
        Quoted.whole(key)
            + " needs "
            + feature
            + ", which is not read. Save the array again with zarr's defaults.");
  }
}
