package dev.rowsieve.formats.clean;

import dev.rowsieve.engine.exec.MemoryNeed;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.IntStream;

/// Learns how many decimals each column of a text has, so that a new value looks like the others.
/// It gets as many as the longest of them, but no more than resolve a millionth of their range.
final class ColumnDigits {
  private static final int RESOLVED_DIGITS = 6;

  /// A double holds the powers of ten up to here. A column that needs more counts as unrounded.
  private static final int MOST_DECIMALS = 22;

  private static final double[] POWERS =
      IntStream.rangeClosed(0, MOST_DECIMALS).mapToDouble(power -> Math.pow(10, power)).toArray();

  private final byte[] decimals;
  private final double[] least;
  private final double[] most;

  ColumnDigits(int columnCount) {
    decimals = new byte[columnCount];
    least = new double[columnCount];
    most = new double[columnCount];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(most, Double.NEGATIVE_INFINITY);
  }

  static MemoryNeed memory(int columnCount) {
    return MemoryNeed.of("the digits of the columns", (1.0 + 2 * Double.BYTES) * columnCount);
  }

  void see(int column, double value) {
    if (Double.isFinite(value)) {
      least[column] = Math.min(least[column], value);
      most[column] = Math.max(most[column], value);
      int count = decimals[column];
      while (count <= MOST_DECIMALS && Math.rint(value * POWERS[count]) / POWERS[count] != value) {
        count++;
      }
      decimals[column] = (byte) count;
    }
  }

  /// The value as it is written in this column.
  BigDecimal rounded(int column, double value) {
    boolean hasValues = least[column] <= most[column];
    double range = most[column] - least[column];
    double size = range > 0 && Double.isFinite(range) ? range : Math.abs(value);
    int resolving =
        size == 0 ? 0 : Math.max(0, RESOLVED_DIGITS - (int) Math.floor(Math.log10(size)));
    boolean isRounded = hasValues && decimals[column] <= MOST_DECIMALS;
    int scale = isRounded ? Math.min(decimals[column], resolving) : resolving;
    // The only value of a constant column is written as it is, however long.
    if (isRounded && range == 0) {
      scale = decimals[column];
    }
    return BigDecimal.valueOf(value).setScale(scale, RoundingMode.HALF_EVEN);
  }

  static String text(BigDecimal value) {
    boolean isLong = value.scale() > MOST_DECIMALS || value.precision() > MOST_DECIMALS;
    return isLong ? value.stripTrailingZeros().toString() : value.toPlainString();
  }
}
