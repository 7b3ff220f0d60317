package dev.rowsieve.engine.option;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.refusal.OptionNames;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The options of a fit as files record them, under keys such as `two_sided`.
public final class OptionSummary {
  private OptionSummary() {}

  /// Every option, for `summary.json`.
  public static Map<String, @Nullable Object> of(FitOptions options) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (FitOption<?> option : FitOption.all()) {
      values.put(key(option), option.in(options).map(ValueType::plain).orElse(null));
    }
    return values;
  }

  /// For a checkpoint or a fingerprint. An option that the first release lacks is left out while it
  /// has its default, so that every release gives the same fit the same record.
  public static Map<String, String> texts(FitOptions options) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (FitOption<?> option : FitOption.all()) {
      if (FitOption.FIRST_RELEASE.contains(option)
          || !option.in(options).equals(option.fallback())) {
        texts.put(key(option), text(option.in(options)));
      }
    }
    return texts;
  }

  /// The first difference between two results of [#texts], in words. An option that a record lacks
  /// has its default there.
  public static Optional<String> change(Map<String, String> earlier, Map<String, String> now) {
    Map<String, String> unknown = new LinkedHashMap<>(earlier);
    for (FitOption<?> option : FitOption.all()) {
      String was = earlier.getOrDefault(key(option), text(option.fallback()));
      String is = now.getOrDefault(key(option), text(option.fallback()));
      if (!was.equals(is)) {
        return Optional.of(OptionNames.of(option.name()) + " was " + was + " and is now " + is);
      }
      unknown.remove(key(option));
    }
    return unknown.keySet().stream().findFirst().map(key -> "this release has no option " + key);
  }

  private static String key(FitOption<?> option) {
    return OptionNames.flag(option.name()).substring(2).replace('-', '_');
  }

  private static String text(Optional<?> value) {
    return value.map(ValueType::text).orElse("unset");
  }
}
