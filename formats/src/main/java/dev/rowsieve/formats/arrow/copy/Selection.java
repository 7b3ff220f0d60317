package dev.rowsieve.formats.arrow.copy;

import dev.rowsieve.formats.copy.RowChoice;
import java.util.Arrays;
import java.util.function.LongConsumer;

/// The entries of one array that a copy takes, as ranges in the order of the output.
///
/// A child's selection is worked out from its parent's each time that it is gone through, and so
/// takes no memory, however many entries a row has.
@FunctionalInterface
interface Selection {
  /// The ranges of chosen rows are remembered up to this many bounds.
  int MOST_BOUNDS = 1 << 16;

  @FunctionalInterface
  interface RangeConsumer {
    /// `to` is excluded, and is above `from`.
    void take(long from, long to);
  }

  void forEach(RangeConsumer consumer);

  /// The chosen among `count` rows from `first` on, counted from `origin`.
  static Selection ofRows(RowChoice rows, long origin, long first, long count) {
    Selection asked =
        consumer -> {
          for (long row = first, end; row < first + count; row = end) {
            end = rows.runEnd(row, first + count);
            if (rows.takes(row)) {
              consumer.take(row - origin, end - origin);
            }
          }
        };
    // Every buffer of every column goes through them, and asking takes time for each row.
    long[] bounds = new long[(int) Math.min(MOST_BOUNDS, count + 1)];
    long[] found = new long[1];
    asked.forEach(
        (from, to) -> {
          if (found[0] + 2 <= bounds.length) {
            bounds[(int) found[0]] = from;
            bounds[(int) found[0] + 1] = to;
          }
          found[0] += 2;
        });
    return found[0] > bounds.length ? asked : of(Arrays.copyOf(bounds, (int) found[0]));
  }

  private static Selection of(long[] bounds) {
    return consumer -> {
      for (int i = 0; i < bounds.length; i += 2) {
        consumer.take(bounds[i], bounds[i + 1]);
      }
    };
  }

  /// The items of lists that have `size` each.
  default Selection times(int size) {
    return size == 0
        ? _ -> {}
        : consumer ->
            forEach(
                (from, to) ->
                    consumer.take(Math.multiplyExact(from, size), Math.multiplyExact(to, size)));
  }

  /// Each entry by itself.
  default void forEachEntry(LongConsumer consumer) {
    forEach(
        (from, to) -> {
          for (long entry = from; entry < to; entry++) {
            consumer.accept(entry);
          }
        });
  }
}
