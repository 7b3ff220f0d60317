package dev.rowsieve.formats.input;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Quoted;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;

/// Finds a sentinel in a sample: one value that keeps recurring far outside the range of a column's
/// other values, as -9999 does where it stands for "no value".
final class Sentinels {
  /// These are extreme in ordinary data: zeros, indicators, and the saturation of 8 to 14 bits.
  private static final Set<Double> ORDINARY = Set.of(0.0, 1.0, 255.0, 1023.0, 4095.0, 16383.0);

  /// How often a value must be seen, over all the columns in which it is far out.
  private static final int LEAST_SIGHTINGS = 4;

  private static final int LEAST_OTHERS = 10;

  /// A value is far out if it lies this many spreads beyond the middle 80% of the others, whose
  /// width is the spread. For normal noise that is 7 deviations from the mean.
  private static final double FAR = 2.25;

  /// The same in a column of a few levels, where the spread is the others' whole range.
  private static final double FAR_FROM_LEVELS = 20;

  /// The same for a negative value in a column that is otherwise positive.
  private static final double FAR_BELOW_ZERO = 1;

  /// A value must outnumber its neighbours this many times, or it is just part of a long tail.
  private static final int ISOLATION = 4;

  /// A code is short. A longer number, such as the largest float, must be far out in two columns.
  private static final int SHORT_DIGITS = 6;

  /// Codes such as -9999 and -8888 often come together, and must not hide each other.
  private static final String REPEATED_DIGIT = "(\\d)\\1{2,5}";

  private static final int MOST_WARNINGS = 3;
  private static final int MOST_NAMED = 20;

  private static final class Sightings {
    int farCount;
    int farColumns;
  }

  private final ValueSample sample;
  private final Description matrix;
  private final NavigableMap<Double, Sightings> far = new TreeMap<>();

  private Sentinels(ValueSample sample, Description matrix) {
    this.sample = sample;
    this.matrix = matrix;
  }

  /// Returns one finding for each sentinel, the commonest first.
  static List<String> findings(ValueSample sample, Description matrix) {
    BitSet series = sample.seriesWithRepeats();
    Sentinels sentinels = new Sentinels(sample, matrix);
    for (int next = series.nextSetBit(0); next >= 0; next = series.nextSetBit(next + 1)) {
      sentinels.search(sample.sorted(next));
    }
    if (sentinels.far.isEmpty()) {
      return List.of();
    }
    List<Double> found =
        sentinels.far.entrySet().stream()
            .filter(seen -> sentinels.recurs(seen.getKey(), seen.getValue()))
            .sorted(Comparator.comparingInt(seen -> -seen.getValue().farCount))
            .limit(MOST_WARNINGS)
            .map(Map.Entry::getKey)
            .toList();
    return found.stream().map(value -> sentinels.finding(value, found)).toList();
  }

  private void search(double[] sorted) {
    List<Double> codes = new ArrayList<>();
    for (int start = 0, end = 0; start < sorted.length; start = end) {
      while (end < sorted.length && sorted[end] == sorted[start]) {
        end++;
      }
      double step = sorted[Math.min(end, sorted.length - 1)] - sorted[Math.max(0, start - 1)];
      boolean standsApart = step > Math.abs(sorted[start]) / 20;
      if (end - start >= LEAST_SIGHTINGS && standsApart && hasRepeatedDigit(sorted[start])) {
        codes.add(sorted[start]);
      } else {
        note(new ValueRank(sorted, start, end));
      }
    }
    for (double code : codes) {
      note(rankAmongOrdinary(sorted, code, codes));
    }
  }

  private static ValueRank rankAmongOrdinary(double[] sorted, double value, List<Double> codes) {
    double[] rest = Arrays.stream(sorted).filter(v -> v == value || !codes.contains(v)).toArray();
    return new ValueRank(rest, countBelow(rest, value), countBelow(rest, Math.nextUp(value)));
  }

  private boolean hasRepeatedDigit(double value) {
    return Math.abs(value) >= 99
        && shortest(value).unscaledValue().abs().toString().matches(REPEATED_DIGIT);
  }

  private void note(ValueRank rank) {
    if (rank.isFar()) {
      Sightings seen = far.computeIfAbsent(rank.sorted[rank.start] + 0.0, _ -> new Sightings());
      seen.farCount += rank.end - rank.start;
      seen.farColumns++;
    }
  }

  /// Among many columns of counts, any large count is far out a few times, and so are those near
  /// it.
  private boolean recurs(double value, Sightings seen) {
    if (seen.farCount < LEAST_SIGHTINGS || ORDINARY.contains(value)) {
      return false;
    }
    double reach = Math.max(1, Math.abs(value) / 2);
    int neighbours =
        far.subMap(value - reach, true, value + reach, true).entrySet().stream()
            .filter(other -> other.getKey() != value && !hasRepeatedDigit(other.getKey()))
            .mapToInt(other -> other.getValue().farCount)
            .sum();
    return ISOLATION * neighbours < seen.farCount
        && (seen.farColumns > 1
            || Math.abs(value) >= Integer.MAX_VALUE
            || shortest(value).precision() <= SHORT_DIGITS);
  }

  /// The places of one value, from `start` up to `end`, among the sorted values of a column.
  @SuppressWarnings("ArrayRecordComponent")
  private record ValueRank(double[] sorted, int start, int end) {
    int others() {
      return sorted.length - (end - start);
    }

    double quantileOfOthers(double share) {
      int place = (int) (share * (others() - 1) + 0.5);
      return sorted[place < start ? place : place + end - start];
    }

    /// How far it lies beyond most of the others; not positive if it lies among them.
    double gap() {
      return Math.max(quantileOfOthers(0.1) - sorted[start], sorted[start] - quantileOfOthers(0.9));
    }

    boolean isFar() {
      if (others() < LEAST_OTHERS || gap() <= 0) {
        return false;
      }
      double low = quantileOfOthers(0.1);
      double middle = quantileOfOthers(0.5);
      double high = quantileOfOthers(0.9);
      boolean isBelowZero = sorted[start] < 0 && quantileOfOthers(0) >= 0 && high > 1;
      double least =
          low == middle || middle == high
              ? FAR_FROM_LEVELS * (quantileOfOthers(1) - quantileOfOthers(0))
              : (isBelowZero ? FAR_BELOW_ZERO : FAR) * (high - low);
      return least > 0 && gap() >= least && isIsolated();
    }

    boolean isIsolated() {
      int near = below(sorted[start] + gap() / 2) - below(sorted[start] - gap() / 2);
      return ISOLATION * (near - (end - start)) < end - start;
    }

    private int below(double value) {
      return countBelow(sorted, value);
    }
  }

  private static int countBelow(double[] sorted, double value) {
    int low = 0;
    for (int high = sorted.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private String finding(double value, List<Double> found) {
    List<Integer> columns = new ArrayList<>();
    Map<Integer, ValueRank> ranks = new TreeMap<>();
    for (int column : sample.columnsWith(value)) {
      ValueRank rank =
          ranks.computeIfAbsent(
              sample.seriesOf(column),
              series -> rankAmongOrdinary(sample.sorted(series), value, found));
      if (rank.others() < LEAST_OTHERS || (rank.gap() > 0 && rank.isIsolated())) {
        columns.add(column);
      }
    }
    List<String> names = matrix.columnNames();
    StringJoiner named = new StringJoiner(", ");
    columns.stream()
        .limit(MOST_NAMED)
        .forEach(column -> named.add(names.isEmpty() ? "" + column : Quoted.of(names.get(column))));
    BigDecimal number = shortest(value);
    String text = Math.abs(number.scale()) < 10 ? number.toPlainString() : number.toString();
    return "the value "
        + text
        + " keeps recurring far outside the range of "
        + (columns.size() == 1 ? "column " : "columns ")
        + named
        + (columns.size() > MOST_NAMED ? " and " + (columns.size() - MOST_NAMED) + " more" : "")
        + OptionNames.spell(". If it stands for no value, pass `missingValues`=")
        + text
        + ".";
  }

  /// The shortest decimal that `--missing-values` would round to this value.
  private BigDecimal shortest(double value) {
    boolean isFloat =
        matrix.type() == NumberType.FLOAT32
            || (matrix.names().types().contains(NumberType.FLOAT32)
                && (float) value == value
                && value != Math.rint(value));
    return new BigDecimal(isFloat ? Float.toString((float) value) : Double.toString(value))
        .stripTrailingZeros();
  }
}
