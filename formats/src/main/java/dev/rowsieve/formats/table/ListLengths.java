package dev.rowsieve.formats.table;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Tells from a column's first lists whether they are the rows of a matrix.
public final class ListLengths {
  /// The number of lists to look at, not counting nulls and empty ones.
  public static final int SAMPLE = 1000;

  /// The most rows that are searched for those lists.
  public static final int MOST_ROWS = 1 << 20;

  /// If this share has one length, the others are surely faults. If not, lengths may just vary.
  private static final double AGREEMENT = 0.9;

  private final Map<Long, Integer> counts = new HashMap<>();
  private int lists;
  private int rows;
  private boolean hasIrregularItems;

  /// Lists whose type fixes their length.
  public static ListLengths fixed(long length) {
    ListLengths lengths = new ListLengths();
    lengths.add(length);
    return lengths;
  }

  /// The lengths in values of lists of lists, given those at each depth, outermost first. If inner
  /// lists have no [#width], it returns theirs.
  public static ListLengths nested(List<ListLengths> depths) {
    ListLengths whole = new ListLengths();
    long itemValues = 1;
    for (ListLengths inner : depths.subList(1, depths.size())) {
      if (inner.hasAny() && inner.width() == 0) {
        return inner;
      }
      whole.hasIrregularItems |= inner.hasAny() && !inner.isRegular();
      itemValues = product(itemValues, inner.width());
    }
    whole.rows = depths.getFirst().rows;
    for (Map.Entry<Long, Integer> length : depths.getFirst().counts.entrySet()) {
      if (itemValues > 0) {
        whole.counts.merge(product(length.getKey(), itemValues), length.getValue(), Integer::sum);
        whole.lists += length.getValue();
      }
    }
    return whole;
  }

  /// The values in a list at each depth of a row of `width`, and last the 1 of a value itself.
  public static int[] spans(List<ListLengths> depths, int width) {
    int[] spans = new int[depths.size() + 1];
    spans[depths.size()] = 1;
    for (int depth = depths.size() - 1; depth > 0; depth--) {
      spans[depth] = (int) product(spans[depth + 1], Math.max(1, depths.get(depth).width()));
    }
    spans[0] = width;
    return spans;
  }

  private static long product(long first, long second) {
    return (long) Math.min((double) first * (double) second, Integer.MAX_VALUE);
  }

  /// `length` is 0 for a null.
  public void add(long length) {
    rows++;
    if (length > 0) {
      counts.merge(length, 1, Integer::sum);
      lists++;
    }
  }

  public boolean hasAny() {
    return lists > 0;
  }

  public boolean wantsMore() {
    return lists < SAMPLE && rows < MOST_ROWS;
  }

  /// The length of more than half of the lists, or else 0. A table with no rows passes for any.
  public long width() {
    for (Map.Entry<Long, Integer> length : counts.entrySet()) {
      if (2 * length.getValue() > lists) {
        return length.getKey();
      }
    }
    return rows == 0 ? 1 : 0;
  }

  boolean isRegular() {
    return width() > 0
        && !hasIrregularItems
        && counts.getOrDefault(width(), 0) >= AGREEMENT * lists;
  }

  /// Whether the lists could belong to a matrix that is known to have this width.
  boolean allows(long width) {
    return lists == 0 || counts.containsKey(width);
  }

  long longest() {
    return lists == 0 ? 0 : Collections.max(counts.keySet());
  }

  /// Says why the lists are no matrix.
  String finding() {
    return lists == 0
        ? "all empty"
        : "lengths from " + Collections.min(counts.keySet()) + " to " + longest();
  }
}
