package dev.rowsieve.formats.text;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Reads numbers as people and spreadsheets write them, such as `1 234,5 €`, `(12)` or `7%`.
public final class FormattedNumbers {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "#n/a", "#na", "<na>", "n.a.", "null", "none", "missing", "?", "-", "--",
          ".", "\\n", "\u2013", "\u2014");
  private static final int LONGEST_MISSING = 7;
  private static final String CURRENCIES = "$\u20AC\u00A3\u00A5\u20B9";
  private static final String SPACES = " \t\u00A0\u202F\u2009";
  private static final String GROUPERS = ".,'\u2019 \u00A0\u202F\u2009";

  private FormattedNumbers() {}

  /// Whether a cell is empty, or says that it has no value.
  public static boolean isMissing(String cell) {
    String text = trimmed(cell, SPACES);
    return text.length() <= LONGEST_MISSING && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /// Empty unless `cell` is a number with this decimal `mark`. NaN and the infinities count.
  public static OptionalDouble number(String cell, char mark) {
    String text = trimmed(cell, SPACES + CURRENCIES).replace('\u2212', '-');
    boolean negative = text.length() > 2 && text.startsWith("(") && text.endsWith(")");
    if (negative) {
      text = text.substring(1, text.length() - 1);
    } else if (text.startsWith("-") || text.startsWith("+")) {
      negative = text.startsWith("-");
      text = text.substring(1);
    }
    boolean percent = text.endsWith("%");
    text = trimmed(percent ? text.substring(0, text.length() - 1) : text, SPACES + CURRENCIES);
    String plain = plain(text, mark);
    if (plain == null) {
      return named(text, negative);
    }
    // Dividing by 100 would round twice.
    double size =
        percent && plain.indexOf('e') < 0
            ? Double.parseDouble(plain + "e-2")
            : Double.parseDouble(plain) / (percent ? 100 : 1);
    return OptionalDouble.of(negative ? -size : size);
  }

  private static OptionalDouble named(String text, boolean negative) {
    return switch (text.length() > "infinity".length() ? "" : text.toLowerCase(Locale.ROOT)) {
      case "nan", "nan(ind)", "1.#qnan", "1.#ind" -> OptionalDouble.of(Double.NaN);
      case "inf", "infinity", "\u221E", "1.#inf" ->
          OptionalDouble.of(negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
      default -> OptionalDouble.empty();
    };
  }

  /// An unsigned number as Java writes it, or null.
  private static @Nullable String plain(String text, char mark) {
    StringBuilder plain = new StringBuilder();
    int at = wholePart(text, mark, plain);
    boolean hasMark = at < text.length() && text.charAt(at) == mark;
    int end = hasMark ? digitsEnd(text, at + 1) : at;
    if (plain.isEmpty() && end <= at + 1) {
      return null;
    }
    if (hasMark) {
      plain.append('.').append(text, at + 1, end);
    }
    // Fortran writes D. With no mark before it, that is more likely a name.
    if (end + 1 < text.length() && (hasMark ? "eEdD" : "eE").indexOf(text.charAt(end)) >= 0) {
      int digits = "+-".indexOf(text.charAt(end + 1)) >= 0 ? end + 2 : end + 1;
      boolean isPower = digits < text.length() && digitsEnd(text, digits) == text.length();
      return isPower ? plain.append('e').append(text, end + 1, text.length()).toString() : null;
    }
    return end == text.length() ? plain.toString() : null;
  }

  /// Appends the digits, which may be in groups of three, and returns the position after them.
  private static int wholePart(String text, char mark, StringBuilder plain) {
    int at = digitsEnd(text, 0);
    plain.append(text, 0, at);
    if (at == 0 || at > 3 || at == text.length() || text.charAt(0) == '0') {
      return at;
    }
    char grouper = text.charAt(at);
    while (grouper != mark
        && GROUPERS.indexOf(grouper) >= 0
        && at < text.length()
        && text.charAt(at) == grouper
        && digitsEnd(text, at + 1) == at + 4) {
      plain.append(text, at + 1, at + 4);
      at += 4;
    }
    return at;
  }

  private static int digitsEnd(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  private static String trimmed(String text, String characters) {
    int start = 0;
    int end = text.length();
    while (start < end && characters.indexOf(text.charAt(start)) >= 0) {
      start++;
    }
    while (start < end && characters.indexOf(text.charAt(end - 1)) >= 0) {
      end--;
    }
    return text.substring(start, end);
  }
}
