package dev.rowsieve.cli;

import dev.rowsieve.formats.csv.CsvOptions;
import java.nio.charset.Charset;
import java.util.Locale;

/// The options that settle how a text table is read. Each is found out if it is not given.
final class CsvFlags {
  private final Option<Character> delimiter;
  private final Option<Character> decimal;
  private final Option<Boolean> header;
  private final Option<Integer> skip;
  private final Option<Charset> encoding;

  CsvFlags(Syntax syntax) {
    delimiter =
        syntax.optional(
            "--delimiter CHAR",
            CsvFlags::delimiter,
            "CSV: comma, semicolon, tab, space, or one character.");
    decimal = syntax.optional("--decimal MARK", CsvFlags::decimal, "CSV: point or comma.");
    header =
        syntax.optional(
            "--header YES|NO", CsvFlags::yesOrNo, "CSV: whether a line names the columns.");
    skip =
        syntax.optional(
            "--skip LINES",
            CsvFlags::lines,
            "CSV: lines to skip before the header or the first row.");
    encoding =
        syntax.optional(
            "--encoding NAME",
            CsvFlags::encoding,
            "CSV: such as utf-8, utf-16, windows-1251 or shift_jis.");
  }

  CsvOptions options() {
    return new CsvOptions(
        delimiter.given(), decimal.given(), header.given(), skip.given(), encoding.given());
  }

  private static char delimiter(String text) {
    return switch (text) {
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> {
        if (!text.matches("[\\x01-\\x7f&&[^\\w\"\\r\\n.+-]]")) {
          throw Values.invalid(
              text, "comma, semicolon, tab, space, or one ASCII character that no number holds");
        }
        yield text.charAt(0);
      }
    };
  }

  private static char decimal(String text) {
    return switch (text) {
      case "point", "." -> '.';
      case "comma", "," -> ',';
      default -> throw Values.invalid(text, "point or comma");
    };
  }

  private static boolean yesOrNo(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "yes", "true" -> true;
      case "no", "false" -> false;
      default -> throw Values.invalid(text, "yes or no");
    };
  }

  private static int lines(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw Values.invalid(text, "a count of lines");
    }
    return Integer.parseInt(text);
  }

  private static Charset encoding(String text) {
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw Values.invalid(text, "the name of an encoding, such as windows-1252");
    }
  }
}
