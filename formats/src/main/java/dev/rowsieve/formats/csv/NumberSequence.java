package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.text.FormattedNumbers;
import java.util.List;

/// How the numbers of one record follow each other.
///
/// @param isOrdered whether they strictly rise or strictly fall
/// @param isEven whether they do so in equal steps
/// @param countsFromZero whether they are 0, 1, 2 and so on, as pandas names unnamed columns
record NumberSequence(int count, boolean isOrdered, boolean isEven, boolean countsFromZero) {
  static NumberSequence of(SampleGrid grid, SampleLine line) {
    List<String> texts = grid.texts(line);
    double[] values =
        grid.numeric.stream()
            .filter(column -> line.is(column, SampleLine.NUMBER))
            .mapToDouble(
                column ->
                    FormattedNumbers.number(
                            texts.get(column), line.is(column, SampleLine.BY_POINT) ? '.' : ',')
                        .orElse(Double.NaN))
            .toArray();
    double step = values.length < 2 ? 0 : values[1] - values[0];
    boolean isOrdered = step != 0;
    boolean isEven = step != 0;
    for (int i = 1; i < values.length; i++) {
      double next = values[i] - values[i - 1];
      isOrdered &= next * step > 0;
      isEven &= Math.abs(next - step) <= 1e-6 * Math.abs(step);
    }
    return new NumberSequence(
        values.length, isOrdered, isEven, isEven && values[0] == 0 && step == 1);
  }
}
