package dev.rowsieve.formats.command;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/// Finds the command or option that a mistyped word was meant to be.
final class NearestName {
  private static final int MOST_EDITS = 2;
  private static final int SHORTEST_PREFIX = 4;

  private NearestName() {}

  static Optional<String> to(String typed, Collection<String> names) {
    String word = bare(typed.split("=", -1)[0]);
    return names.stream()
        .filter(
            name ->
                edits(word, bare(name)) <= Math.min(MOST_EDITS, word.length() / 2)
                    || (word.length() >= SHORTEST_PREFIX && bare(name).startsWith(word)))
        .min(Comparator.comparingInt(name -> edits(word, bare(name))));
  }

  private static String bare(String name) {
    return name.replaceFirst("^-+", "");
  }

  /// Levenshtein's distance, in which two swapped neighbours are one edit.
  private static int edits(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        edits[i][j] =
            i == 0 || j == 0
                ? i + j
                : Math.min(
                    edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1),
                    1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
