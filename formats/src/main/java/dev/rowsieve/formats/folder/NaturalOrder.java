package dev.rowsieve.formats.folder;

import java.math.BigInteger;
import java.util.List;

/// Orders names as people count, so that `part-2` comes before `part-10`.
final class NaturalOrder {
  private NaturalOrder() {}

  /// Orders paths, which are given as the names in them.
  static int compare(List<String> first, List<String> second) {
    for (int i = 0; i < Math.min(first.size(), second.size()); i++) {
      int order = compare(first.get(i), second.get(i));
      if (order != 0) {
        return order;
      }
    }
    return first.size() - second.size();
  }

  static int compare(String first, String second) {
    int i = 0;
    int j = 0;
    while (i < first.length() && j < second.length()) {
      int firstEnd = digitsEnd(first, i);
      int secondEnd = digitsEnd(second, j);
      boolean numbers = firstEnd > i && secondEnd > j;
      int order =
          numbers
              ? new BigInteger(first.substring(i, firstEnd))
                  .compareTo(new BigInteger(second.substring(j, secondEnd)))
              : Character.compare(first.charAt(i), second.charAt(j));
      if (order != 0) {
        return order;
      }
      i = numbers ? firstEnd : i + 1;
      j = numbers ? secondEnd : j + 1;
    }
    int order = Integer.compare(first.length() - i, second.length() - j);
    return order != 0 ? order : first.compareTo(second);
  }

  private static int digitsEnd(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }
}
