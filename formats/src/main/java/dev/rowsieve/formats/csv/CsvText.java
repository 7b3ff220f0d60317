package dev.rowsieve.formats.csv;

import java.util.regex.Pattern;

/// Writes users' text into a CSV file so that it stays text.
public final class CsvText {
  /// A spreadsheet runs a cell that starts with one of these.
  private static final String FORMULA_STARTS = "=+-@\t\r\n";

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private CsvText() {}

  /// Puts an apostrophe before a formula. A signed number does not count as a formula.
  public static String cell(String text) {
    String start = text.stripLeading();
    boolean isFormula =
        !start.isEmpty()
            && (FORMULA_STARTS.indexOf(text.charAt(0)) >= 0
                || FORMULA_STARTS.indexOf(start.charAt(0)) >= 0)
            && !(text.length() < 100 && NUMBER.matcher(text).matches());
    String safe = isFormula ? "'" + text : text;
    // Other locales part cells at semicolons and tabs.
    boolean needsQuotes =
        safe.chars().anyMatch(next -> ",;\"\t\r\n".indexOf(next) >= 0)
            || !safe.equals(safe.strip());
    return needsQuotes ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
