package dev.rowsieve.formats.table;

import java.util.List;

/// Puts a file's own text into a message.
public final class Quoted {
  private static final int LONGEST = 40;

  private static final int MOST_LISTED = 12;

  private Quoted() {}

  /// Joins the first few of some things that are quoted already.
  public static String list(List<String> things, String ifNone) {
    String first = String.join(", ", things.subList(0, Math.min(things.size(), MOST_LISTED)));
    if (things.size() > MOST_LISTED) {
      return first + " and " + (things.size() - MOST_LISTED) + " more";
    }
    return things.isEmpty() ? ifNone : first;
  }

  /// For a path that the user may have to type.
  public static String whole(String text) {
    return "'" + text + "'";
  }

  public static String of(String text) {
    boolean isLong = text.codePointCount(0, text.length()) > LONGEST;
    return "'"
        + (isLong ? text.substring(0, text.offsetByCodePoints(0, LONGEST)) + "..." : text)
        + "'";
  }
}
