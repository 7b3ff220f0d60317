package dev.rowsieve.engine.stats;

/// Order statistics of an array that holds no NaN, in expected linear time. It reorders the array.
public final class Quickselect {
  private Quickselect() {}

  /// The value that sorting the first `count` would put at index `rank`.
  public static double select(double[] values, int count, int rank) {
    int low = 0;
    int high = count - 1;
    // A scrambled pivot position, so that no ordinary order of the input is a slow case.
    long state = count;
    while (low < high) {
      state = state * 6364136223846793005L + 1442695040888963407L;
      double pivot = values[low + (int) ((state >>> 33) % (high - low + 1))];
      int left = low;
      int right = high;
      while (left <= right) {
        while (values[left] < pivot) {
          left++;
        }
        while (values[right] > pivot) {
          right--;
        }
        if (left <= right) {
          double swapped = values[left];
          values[left++] = values[right];
          values[right--] = swapped;
        }
      }
      if (rank <= right) {
        high = right;
      } else if (rank >= left) {
        low = left;
      } else {
        break;
      }
    }
    return values[rank];
  }

  /// The upper median of the first `count` values.
  public static double median(double[] values, int count) {
    return select(values, count, count / 2);
  }
}
