package dev.rowsieve.formats.arrow.copy;

/// Lays out the items that one entry after another points at, as views and list views do.
///
/// An entry that starts among the items of those just before it shares them, as repeats and sliding
/// windows do. Any other gets its own copy.
final class Coverage {
  private final Selection.RangeConsumer items;

  // The items that are not yet passed on, and the number of those that are.
  private long from;
  private long to;
  private long passed;

  /// `items` takes what the output must hold, in order.
  Coverage(Selection.RangeConsumer items) {
    this.items = items;
  }

  /// For places alone.
  Coverage() {
    this((_, _) -> {});
  }

  /// Returns where these items start in the output.
  long place(long start, long length) {
    if (length == 0) {
      return size();
    }
    if (start < from || start > to) {
      finish();
      from = start;
      to = start;
    }
    to = Math.max(to, start + length);
    return passed + start - from;
  }

  /// The items of the output so far.
  long size() {
    return passed + to - from;
  }

  void finish() {
    if (to > from) {
      items.take(from, to);
    }
    passed = size();
    from = to;
  }
}
