package dev.rowsieve.cli;

import dev.rowsieve.cli.report.ImageShape;
import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.formats.command.OptionText;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/// Reads the values of options. Whoever uses a value checks its range.
final class Values {
  static final ITypeConverter<Path> PATH = Values::path;
  static final ITypeConverter<Path> INPUT = text -> text.equals("-") ? Input.STANDARD : path(text);
  static final ITypeConverter<Long> SIZE = Values::size;
  static final ITypeConverter<Duration> SECONDS = Values::seconds;
  static final ITypeConverter<Long> LONG = Values::wholeNumber;
  static final ITypeConverter<Integer> INTEGER = Values::smallWholeNumber;
  static final ITypeConverter<Double> NUMBER = Values::number;
  static final ITypeConverter<Rank> RANK = Values::rank;

  static final ITypeConverter<ImageShape> SHAPE = Values::shape;

  private Values() {}

  /// One of a few words, which shell completion offers.
  ///
  /// @param meaning gives null for any other word
  record Choice<T>(List<String> names, Function<String, @Nullable T> meaning)
      implements ITypeConverter<T> {
    @Override
    public T convert(String text) {
      T value = meaning.apply(text);
      if (value == null) {
        throw invalid(text, "one of " + String.join(", ", names));
      }
      return value;
    }
  }

  /// One of `choices`, by name.
  static <E extends Enum<E>> ITypeConverter<E> oneOf(E[] choices) {
    Map<String, E> byName = new LinkedHashMap<>();
    for (E choice : choices) {
      byName.put(Wording.value(choice), choice);
    }
    return new Choice<E>(
        List.copyOf(byName.keySet()), text -> byName.get(text.toLowerCase(Locale.ROOT)));
  }

  /// One of `choices`, as in `f32` or `float32`.
  static ITypeConverter<NumberType> numberType(NumberType... choices) {
    List<String> names = new ArrayList<>();
    for (NumberType type : choices) {
      names.add(type.shortLabel());
    }
    return new Choice<NumberType>(
        names,
        text -> {
          NumberType type = NumberType.named(text);
          return type != null && names.contains(type.shortLabel()) ? type : null;
        });
  }

  private static Path path(String text) {
    if (text.isEmpty()) {
      throw invalid(text, "a path");
    }
    if (text.equals("-")) {
      throw new TypeConversionException("this cannot go to standard output; give a path");
    }
    return Path.of(text);
  }

  /// Bytes, or with k, m, g or t for powers of 1024, as in `1.5g` or `512MiB`.
  private static long size(String text) {
    Matcher size =
        Pattern.compile("(\\d+\\.?\\d*) ?(?:([kmgt])i?)?b?").matcher(text.toLowerCase(Locale.ROOT));
    double bytes =
        size.matches()
            ? Math.scalb(
                Double.parseDouble(size.group(1)),
                size.group(2) == null ? 0 : 10 * ("kmgt".indexOf(size.group(2)) + 1))
            : 0;
    if (bytes < 1) {
      throw invalid(text, "a size above 0, such as 512m or 4g");
    }
    return (long) bytes;
  }

  private static ImageShape shape(String text) {
    Matcher sides = Pattern.compile("([1-9]\\d{0,8})[x×X,]([1-9]\\d{0,8})").matcher(text);
    if (!sides.matches()) {
      throw invalid(text, "a height and a width, such as 64x64");
    }
    return new ImageShape(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2)));
  }

  private static Duration seconds(String text) {
    double seconds = number(text);
    if (!(seconds >= 0)) {
      throw invalid(text, "0 or more seconds");
    }
    return Duration.ofMillis((long) (seconds * 1000));
  }

  private static long wholeNumber(String text) {
    try {
      return Long.parseLong(text.replace("_", ""));
    } catch (NumberFormatException e) {
      throw invalid(text, "a whole number");
    }
  }

  private static int smallWholeNumber(String text) {
    long value = wholeNumber(text);
    if (value != (int) value) {
      throw invalid(text, "a whole number up to " + Integer.MAX_VALUE);
    }
    return (int) value;
  }

  private static double number(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw invalid(text, text.endsWith("%") ? "a number; write 5% as 0.05" : "a number");
    }
  }

  private static Rank rank(String text) {
    Rank rank = OptionText.rank(text);
    if (rank == null) {
      throw invalid(text, OptionText.RANKS);
    }
    return rank;
  }

  static TypeConversionException invalid(String text, String expected) {
    return new TypeConversionException("'" + text + "' is not " + expected);
  }
}
