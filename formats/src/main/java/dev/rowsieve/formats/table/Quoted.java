package dev.rowsieve.formats.table;

/// Puts a file's own text into a message.
public final class Quoted {
  private static final int LONGEST = 40;

  private Quoted() {}

  public static String of(String text) {
    boolean isLong = text.codePointCount(0, text.length()) > LONGEST;
    return "'"
        + (isLong ? text.substring(0, text.offsetByCodePoints(0, LONGEST)) + "..." : text)
        + "'";
  }
}
