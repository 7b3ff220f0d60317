package dev.rowsieve.formats.command;

import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.matrix.NumberType;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/// The types of value that only commands take.
public final class Values {
  public static final ValueType<String> NAME =
      ValueType.<String>of("a name", text -> text.isEmpty() ? null : text);
  public static final ValueType<Path> PATH =
      ValueType.<Path>of("a path; this option takes no standard stream", Values::path);
  public static final ValueType<Path> INPUT =
      ValueType.<Path>of("a path", text -> text.equals("-") ? Input.STANDARD : path(text));
  public static final ValueType<Long> SIZE =
      ValueType.<Long>of("a size above 0, such as 512m or 4g", Values::size);
  public static final ValueType<Duration> SECONDS =
      ValueType.<Duration>of("0 or more seconds", Values::seconds);
  public static final ValueType<Integer> LINES =
      ValueType.<Integer>of(
          "a count of lines", text -> text.matches("\\d{1,9}") ? Integer.valueOf(text) : null);
  public static final ValueType<Charset> ENCODING =
      ValueType.of("the name of an encoding, such as windows-1252", Charset::forName);
  public static final ValueType<Character> DECIMAL_MARK =
      ValueType.<Character>oneOf(List.of("point", "comma"), Values::decimalMark);
  public static final ValueType<Character> DELIMITER =
      ValueType.<Character>of(
          "comma, semicolon, tab, space, or one ASCII character that no number holds",
          Values::delimiter);

  private Values() {}

  /// One of `choices`, as in `f32` or `float32`.
  public static ValueType<NumberType> numberType(NumberType... choices) {
    List<String> names = new ArrayList<>();
    for (NumberType type : choices) {
      names.add(type.shortLabel());
    }
    return ValueType.<NumberType>oneOf(
        names,
        text -> {
          NumberType type = NumberType.named(text);
          return type != null && names.contains(type.shortLabel()) ? type : null;
        });
  }

  /// The names in lists such as `a,b`. A backslash makes the next comma part of a name.
  public static List<String> names(Argument<List<String>> lists) {
    List<String> names = new ArrayList<>();
    for (String list : lists.orElse(List.of())) {
      for (String name : list.split("(?<!\\\\),", -1)) {
        names.add(name.replace("\\,", ","));
      }
    }
    return names;
  }

  private static @Nullable Path path(String text) {
    // The JVM puts this character for each byte of an argument that it cannot decode.
    if (text.indexOf('\uFFFD') >= 0 && !new File(text).exists()) {
      throw new TypeConversionException(undecodable(text));
    }
    return text.isEmpty() || text.equals("-") ? null : Path.of(text);
  }

  /// Says that the JVM cannot spell a file's name, and how to mend that. It lacks the last full
  /// stop.
  public static String undecodable(String name) {
    String encoding = System.getProperty("sun.jnu.encoding");
    return "the name '"
        + name
        + "' is not valid in "
        + encoding
        + ", the encoding of this locale. Rename the file, or set LC_ALL to "
        + ("UTF-8".equals(encoding)
            ? "an installed locale with the name's encoding"
            : "a UTF-8 locale that 'locale -a' lists, such as C.UTF-8");
  }

  /// Bytes, or with k, m, g or t for powers of 1024, as in `1.5g` or `512MiB`.
  private static @Nullable Long size(String text) {
    Matcher size =
        Pattern.compile("(\\d+\\.?\\d*) ?(?:([kmgt])i?)?b?").matcher(text.toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      return null;
    }
    int power = size.group(2) == null ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    long bytes = (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
    return bytes < 1 ? null : bytes;
  }

  private static @Nullable Duration seconds(String text) {
    double seconds = Double.parseDouble(text);
    return seconds >= 0 ? Duration.ofMillis((long) (seconds * 1000)) : null;
  }

  private static @Nullable Character decimalMark(String text) {
    return switch (text) {
      case "point", "." -> '.';
      case "comma", "," -> ',';
      default -> null;
    };
  }

  private static @Nullable Character delimiter(String text) {
    return switch (text) {
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> text.matches("[\\x01-\\x7f&&[^\\w\"\\r\\n.+-]]") ? text.charAt(0) : null;
    };
  }
}
