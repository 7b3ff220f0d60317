package dev.rowsieve.engine.fit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Builds one object of `summary.json`, whose keys keep their order.
final class Keyed {
  private final Map<String, @Nullable Object> entries = new LinkedHashMap<>();

  static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? Double.valueOf(value) : null;
  }

  Keyed put(String key, @Nullable Object value) {
    entries.put(key, value);
    return this;
  }

  Map<String, @Nullable Object> map() {
    return Collections.unmodifiableMap(entries);
  }
}
