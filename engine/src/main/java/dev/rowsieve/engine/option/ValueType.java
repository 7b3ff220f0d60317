package dev.rowsieve.engine.option;

import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowsieveException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// How the value of an option is written as text.
///
/// @param expected completes "is not", as in `a whole number`
/// @param words the only values, which shell completion offers, or else empty
/// @param reader gives null or throws for a text that is no such value
public record ValueType<T>(
    String expected, List<String> words, Function<String, @Nullable T> reader) {
  public static final ValueType<Boolean> SWITCH =
      ValueType.<Boolean>oneOf(
          List.of("yes", "no"),
          Map.of("yes", true, "true", true, "no", false, "false", false)::get);
  public static final ValueType<Long> LONG =
      of("a whole number", text -> Long.valueOf(text.replace("_", "")));
  public static final ValueType<Integer> INTEGER =
      of("a whole number up to 2147483647", text -> Integer.valueOf(text.replace("_", "")));
  public static final ValueType<Double> NUMBER = of("a number (write 5% as 0.05)", Double::valueOf);
  static final ValueType<Rank> RANK =
      of("a count of at least 1, a fraction below 1 such as 0.95, or auto", ValueType::rank);

  public static <T> ValueType<T> of(String expected, Function<String, @Nullable T> reader) {
    return new ValueType<T>(expected, List.of(), reader);
  }

  /// One of a few `words`, in any case. `reader` sees lower case, and may know synonyms.
  public static <T> ValueType<T> oneOf(List<String> words, Function<String, @Nullable T> reader) {
    return new ValueType<T>(
        "one of " + String.join(", ", words),
        words,
        text -> reader.apply(text.toLowerCase(Locale.ROOT)));
  }

  public static <E extends Enum<E>> ValueType<E> oneOf(E[] choices) {
    List<String> words = Arrays.stream(choices).map(ValueType::text).toList();
    return ValueType.<E>oneOf(
        words, word -> words.contains(word) ? choices[words.indexOf(word)] : null);
  }

  /// Null unless `text` is what is [#expected].
  public @Nullable T read(String text) {
    try {
      return reader.apply(text);
    } catch (IllegalArgumentException | RowsieveException _) {
      return null;
    }
  }

  /// The text that reads as `value`.
  public static String text(Object value) {
    return plain(value).toString();
  }

  /// A boolean, a number or a word.
  static Object plain(Object value) {
    if (value instanceof Rank.Fixed(int count)) {
      return count;
    } else if (value instanceof Rank.Variance(double fraction)) {
      return fraction;
    } else if (value instanceof Enum<?> choice) {
      return choice.name().toLowerCase(Locale.ROOT);
    }
    return value instanceof Rank.Auto ? "auto" : value;
  }

  private static Rank rank(String text) {
    if (text.equalsIgnoreCase("auto")) {
      return new Rank.Auto();
    }
    return text.contains(".")
        ? new Rank.Variance(Double.parseDouble(text))
        : new Rank.Fixed(Integer.parseInt(text));
  }
}
