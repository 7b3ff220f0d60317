package dev.rowsieve.formats.summary;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.formats.bytes.FileSource;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Writes and reads records, maps and lists as JSON. The text is ASCII, so it survives any locale.
public final class Json {
  private static final int LAST_ASCII = 127;

  private Json() {}

  /// NaN and the infinities, which JSON lacks, become null. The text ends with a line break.
  public static String text(Map<String, ?> document) {
    StringWriter text = new StringWriter();
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("")
            .withObjectEmptySeparator("");
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.setHighestNonEscapedChar(LAST_ASCII);
      json.setPrettyPrinter(new DefaultPrettyPrinter(separators));
      write(json, document);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.append('\n').toString();
  }

  public static String text(Record document) {
    return text(Documents.toMap(document));
  }

  /// Reads an object that [#text] wrote.
  public static Map<String, @Nullable Object> parse(String text) {
    return parse(text, _ -> true);
  }

  /// The same, but of the objects in lists it holds only those that are `wanted`.
  public static Map<String, @Nullable Object> parse(String text, Predicate<Map<?, ?>> wanted) {
    try (JsonParser json = new JsonFactory().createParser(text)) {
      return json.nextToken() == JsonToken.START_OBJECT ? readObject(json, wanted) : Map.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Reads the object in a file of a result. Any other JSON value reads as an empty object.
  public static Map<String, @Nullable Object> read(Path file) {
    try (JsonParser json = new JsonFactory().createParser(Files.newInputStream(file))) {
      return json.nextToken() == JsonToken.START_OBJECT ? readObject(json, _ -> true) : Map.of();
    } catch (JsonProcessingException | CharConversionException e) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          file.toString(),
          "the file is damaged: it is not JSON. Copy the result folder again, or fit again.",
          e);
    } catch (IOException e) {
      throw FileSource.unopenable(file, e);
    }
  }

  private static Map<String, @Nullable Object> readObject(
      JsonParser json, Predicate<Map<?, ?>> wanted) throws IOException {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      map.put(key, read(json, wanted));
    }
    return map;
  }

  private static @Nullable Object read(JsonParser json, Predicate<Map<?, ?>> wanted)
      throws IOException {
    return switch (json.currentToken()) {
      case START_OBJECT -> readObject(json, wanted);
      case START_ARRAY -> {
        List<@Nullable Object> list = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          Object item = read(json, wanted);
          if (!(item instanceof Map<?, ?> object) || wanted.test(object)) {
            list.add(item);
          }
        }
        yield list;
      }
      case VALUE_STRING -> json.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> json.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case null, default -> null;
    };
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
      json.writeNull();
    } else {
      // With no codec, this takes null, strings, numbers and booleans, and throws on all else.
      json.writeObject(value);
    }
  }
}
