package dev.rowsieve.engine.stats;

/// Order statistics of an array that holds no NaN, in expected linear time. It reorders the array.
public final class Quickselect {
  private Quickselect() {}

  /// The value that sorting the first `count` would put at index `rank`.
  public static double select(double[] values, int count, int rank) {
    int low = 0;
    int end = count;
    // A scrambled pivot position, so that no ordinary order of the input is a slow case.
    long state = count;
    while (end - low > 1) {
      state = state * 6364136223846793005L + 1442695040888963407L;
      double pivot = values[low + (int) (((state >>> 32) * (end - low)) >>> 32)];
      int split = moveToFront(values, low, end, pivot);
      if (split == low) {
        // The pivot is the least value, so it is its ties that are set aside.
        split = moveToFront(values, low, end, Math.nextUp(pivot));
        if (rank < split || split == low) {
          return pivot;
        }
      }
      if (rank < split) {
        end = split;
      } else {
        low = split;
      }
    }
    return values[rank];
  }

  /// Moves the values below `limit` to the front of the range, and returns where they end. Every
  /// value is swapped, which costs less than a branch that cannot be predicted.
  private static int moveToFront(double[] values, int low, int end, double limit) {
    int split = low;
    for (int i = low; i < end; i++) {
      double value = values[i];
      values[i] = values[split];
      values[split] = value;
      split += value < limit ? 1 : 0;
    }
    return split;
  }

  /// The lower median of the first `count` values.
  public static double lowMedian(double[] values, int count) {
    return select(values, count, (count - 1) / 2);
  }

  /// The upper median of the first `count` values.
  public static double median(double[] values, int count) {
    return select(values, count, count / 2);
  }
}
