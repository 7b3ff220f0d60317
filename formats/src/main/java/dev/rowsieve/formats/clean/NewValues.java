package dev.rowsieve.formats.clean;

import dev.rowsieve.formats.copy.ValueCoder;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.text.FormattedNumbers;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/// Turns an expected value into one that its column can hold, and that does not read as a gap
/// again.
final class NewValues {
  private final Description matrix;
  private final ColumnDigits digits;
  private final double[] sentinels;

  /// `missingValues` are the numbers and words that stand for no value.
  NewValues(Description matrix, ColumnDigits digits, List<String> missingValues) {
    this.matrix = matrix;
    this.digits = digits;
    sentinels =
        missingValues.stream()
            .flatMapToDouble(word -> FormattedNumbers.number(word, '.').stream())
            .toArray();
  }

  /// For a binary format, which rounds the value to its type.
  double stored(int column, double expected) {
    List<NumberType> types = matrix.names().types();
    NumberType type = types.size() == matrix.columnCount() ? types.get(column) : matrix.type();
    double nearest = ValueCoder.nearest(type, expected);
    if (type.kind() == 'f' || !isSentinel(nearest)) {
      return expected;
    }
    int towards = expected < nearest ? -1 : 1;
    for (int step = 1; step <= sentinels.length; step++) {
      for (double other : new double[] {nearest + towards * step, nearest - towards * step}) {
        if (ValueCoder.nearest(type, other) == other && !isSentinel(other)) {
          return other;
        }
      }
    }
    return expected;
  }

  String text(int column, double value) {
    BigDecimal written = digits.rounded(column, value);
    BigDecimal step = value < written.doubleValue() ? written.ulp().negate() : written.ulp();
    for (int left = sentinels.length; left > 0 && isSentinel(written.doubleValue()); left--) {
      written = written.add(step);
    }
    return ColumnDigits.text(written);
  }

  private boolean isSentinel(double value) {
    return sentinels.length > 0 && Arrays.stream(sentinels).anyMatch(other -> other == value);
  }
}
