package dev.rowsieve.cli.text;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.option.ValueType;
import java.util.List;

/// Writes values for people, the same in every locale. `String.format` or `BigDecimal` would add
/// tens of milliseconds to every run.
public final class Wording {
  private static final int LONGEST_LIST = 8;
  private static final int DIGITS = 4;

  private Wording() {}

  /// A value as the user would type it.
  public static String value(Object value) {
    return value instanceof Double number ? number(number) : ValueType.text(value);
  }

  /// What a row with this reason is, such as `too large`.
  public static String reason(Reason reason) {
    return switch (reason) {
      case NORM -> "too large";
      case RESIDUAL -> "off the pattern";
      case NON_FINITE -> "not finite";
      case MISSING -> "incomplete";
      case LOW_NORM -> "too small";
      case DROPPED -> "in the share to drop";
      case LEVERAGE -> "far out along the pattern";
      case PATTERN -> "too regular";
    };
  }

  /// Such as `1,234,567`.
  public static String count(long count) {
    StringBuilder digits = new StringBuilder().append(count);
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  /// Such as `1 row` or `2,000 rows`.
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /// Four significant digits at most.
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    if (value <= 0) {
      return value == 0 ? "0" : "-" + number(-value);
    }
    int exponent = (int) Math.floor(Math.log10(value));
    // In two steps, since one power of ten can overflow.
    int shift = DIGITS - 1 - exponent;
    int half = shift / 2;
    String digits =
        Long.toString(Math.round(value * Math.pow(10, half) * Math.pow(10, shift - half)));
    exponent += digits.length() - DIGITS;
    if (exponent < -4 || exponent >= 7) {
      return withPoint(digits, 1) + (exponent < 0 ? "e" : "e+") + exponent;
    }
    return withPoint(
        "0".repeat(Math.max(0, -exponent)) + digits + "000", Math.max(0, exponent) + 1);
  }

  /// Puts a point after the first `whole` digits, and drops the zeros that end a fraction.
  private static String withPoint(String digits, int whole) {
    int end = digits.length();
    while (end > whole && digits.charAt(end - 1) == '0') {
      end--;
    }
    return digits.substring(0, whole) + (end > whole ? "." + digits.substring(whole, end) : "");
  }

  public static String percent(double fraction) {
    return number(100 * fraction) + "%";
  }

  /// Such as `4.1 GB`, in powers of 1000.
  public static String bytes(double bytes) {
    String[] units = {"B", "kB", "MB", "GB", "TB", "PB"};
    int unit = 0;
    double size = bytes;
    for (; size >= 999.95 && unit < units.length - 1; unit++) {
      size /= 1000;
    }
    return number(Math.rint(size * 10) / 10) + " " + units[unit];
  }

  /// Such as `0.42 s`, `3 min 5 s` or `2 h 10 min`.
  public static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (whole < 60) {
      return (seconds < 10 ? number(Math.rint(seconds * 100) / 100) : Long.toString(whole)) + " s";
    }
    return whole < 3600
        ? whole / 60 + " min " + whole % 60 + " s"
        : whole / 3600 + " h " + whole % 3600 / 60 + " min";
  }

  /// The first few items, and how many more there are.
  public static String list(List<String> items) {
    return items.size() <= LONGEST_LIST
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, LONGEST_LIST))
            + " and "
            + count(items.size() - LONGEST_LIST)
            + " more";
  }

  /// One line of a two-column table, with its line break.
  public static String entry(String label, String text) {
    return label + " ".repeat(Math.max(1, 17 - label.length())) + printable(text) + "\n";
  }

  /// Keeps names from files on one line, and from controlling the terminal.
  public static String printable(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      if (Character.isISOControl(characters[i])) {
        characters[i] = '?';
      }
    }
    return new String(characters);
  }
}
