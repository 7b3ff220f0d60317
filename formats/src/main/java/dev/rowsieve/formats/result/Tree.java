package dev.rowsieve.formats.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A place in a JSON document. What is absent, or of another type, reads as empty or as NaN.
public record Tree(@Nullable Object value) {
  public Tree get(String key) {
    return new Tree(value instanceof Map<?, ?> map ? map.get(key) : null);
  }

  public Tree at(int index) {
    return new Tree(value instanceof List<?> list && index < list.size() ? list.get(index) : null);
  }

  public List<Tree> items() {
    List<Tree> items = new ArrayList<>();
    for (Object item : value instanceof List<?> list ? list : List.of()) {
      items.add(new Tree(item));
    }
    return items;
  }

  public List<String> keys() {
    List<String> keys = new ArrayList<>();
    for (Object key : value instanceof Map<?, ?> map ? map.keySet() : Set.of()) {
      keys.add(String.valueOf(key));
    }
    return keys;
  }

  public boolean exists() {
    return value != null;
  }

  public boolean isTrue() {
    return Objects.equals(value, true);
  }

  public double number() {
    return value instanceof Number number && Double.isFinite(number.doubleValue())
        ? number.doubleValue()
        : Double.NaN;
  }

  /// 0 if it is absent.
  public long count() {
    return value instanceof Number number ? number.longValue() : 0;
  }

  public String text() {
    return value instanceof String text ? text : "";
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (Tree item : items()) {
      texts.add(item.text());
    }
    return texts;
  }
}
