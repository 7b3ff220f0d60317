package dev.rowsieve.engine.summary;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Turns public records into the maps and lists of a JSON document, and back.
///
/// A component's key is its name in snake case, and the keys keep the components' order. An enum is
/// written in lower case, and an empty `Optional` as null. A component that is null writes no key.
/// Marker interfaces stand in for annotations, whose parsing would delay every run.
public final class Documents {
  /// A record whose keys are written among those of the record that holds it.
  public interface Inlined {}

  /// A record that is written as the list of its components.
  public interface Tuple {
    /// Returns the components in order. Tuples come by the thousand, too many for reflection.
    List<Number> values();
  }

  private Documents() {}

  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /// Returns `value` if it is finite, and otherwise NaN, which is how a stored one reads back.
  public static double asStored(double value) {
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /// Returns an unmodifiable map of strings, numbers, booleans, nulls, lists and maps.
  public static Map<String, @Nullable Object> toMap(Record record) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    try {
      for (RecordComponent component : record.getClass().getRecordComponents()) {
        Object value = component.getAccessor().invoke(record);
        if (value instanceof Inlined) {
          map.putAll(toMap((Record) value));
        } else if (value != null) {
          map.put(key(component), plain(value));
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return Collections.unmodifiableMap(map);
  }

  @SuppressWarnings("IfChainToSwitch") // Linking a switch on types would delay every run.
  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Tuple tuple) {
      return tuple.values();
    } else if (value instanceof Record record) {
      return toMap(record);
    } else if (value instanceof Optional<?> optional) {
      return plain(optional.orElse(null));
    } else if (value instanceof List<?> items) {
      List<@Nullable Object> list = new ArrayList<>();
      for (Object item : items) {
        list.add(plain(item));
      }
      return Collections.unmodifiableList(list);
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, @Nullable Object> map = new LinkedHashMap<>();
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        map.put(entry.getKey(), plain(entry.getValue()));
      }
      return Collections.unmodifiableMap(map);
    }
    return value instanceof Enum<?> constant ? name(constant) : value;
  }

  /// Reads a document of any version. Unknown keys are ignored. A value that is absent or of
  /// another type reads as empty, false, 0 or, for a double, NaN. No component is null.
  ///
  /// @throws IllegalArgumentException if a value names no constant of its enum
  public static <T extends Record> T read(Class<T> type, @Nullable Object document) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      types[i] = components[i].getType();
      Object stored = null;
      if (Inlined.class.isAssignableFrom(types[i])) {
        stored = document;
      } else if (Tuple.class.isAssignableFrom(type)) {
        stored = document instanceof List<?> list && i < list.size() ? list.get(i) : null;
      } else if (document instanceof Map<?, ?> map) {
        stored = map.get(key(components[i]));
      }
      values[i] = typed(components[i].getGenericType(), stored);
    }
    try {
      return type.getConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static @Nullable Object typed(Type type, @Nullable Object value) {
    if (type instanceof ParameterizedType container) {
      return filled(container, value);
    }
    Class<?> wanted = (Class<?>) type;
    if (wanted == double.class || wanted == Double.class) {
      return value instanceof Number number ? asStored(number.doubleValue()) : Double.NaN;
    } else if (wanted == long.class || wanted == Long.class) {
      return value instanceof Number number ? number.longValue() : 0;
    } else if (wanted == int.class || wanted == Integer.class) {
      return value instanceof Number number ? number.intValue() : 0;
    } else if (wanted == boolean.class || wanted == Boolean.class) {
      return value instanceof Boolean truth && truth;
    } else if (wanted == String.class) {
      return value instanceof String ? value : "";
    } else if (wanted.isEnum()) {
      for (Object constant : wanted.getEnumConstants()) {
        if (name((Enum<?>) constant).equals(value)) {
          return constant;
        }
      }
      throw new IllegalArgumentException(
          "it names no known " + wanted.getSimpleName().toLowerCase(Locale.ROOT));
    }
    return wanted == Object.class ? value : read(wanted.asSubclass(Record.class), value);
  }

  /// Reads an `Optional`, a `List` or a `Map` with string keys.
  private static Object filled(ParameterizedType container, @Nullable Object value) {
    Type element = List.of(container.getActualTypeArguments()).getLast();
    if (container.getRawType() == Optional.class) {
      return Optional.ofNullable(value == null ? null : typed(element, value));
    } else if (container.getRawType() == List.class) {
      List<@Nullable Object> list = new ArrayList<>();
      for (Object item : value instanceof List<?> items ? items : List.of()) {
        list.add(typed(element, item));
      }
      return Collections.unmodifiableList(list);
    }
    Map<Object, @Nullable Object> map = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> entries) {
      entries.forEach((key, item) -> map.put(key, typed(element, item)));
    }
    return Collections.unmodifiableMap(map);
  }

  private static String key(RecordComponent component) {
    StringBuilder key = new StringBuilder();
    for (char letter : component.getName().toCharArray()) {
      key.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
    }
    return key.toString();
  }
}
