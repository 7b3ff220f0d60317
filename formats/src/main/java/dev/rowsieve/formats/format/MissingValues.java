package dev.rowsieve.formats.format;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.text.FormattedNumbers;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/// The numbers and words that the user says stand for "no value".
public final class MissingValues {
  public static final MissingValues NONE = new MissingValues(List.of());

  /// The NaN by which the engine knows a missing value. It survives a cast to float.
  public static final double MARK = mark();

  private final List<String> given;
  private final Set<String> words;

  /// Blank items are dropped, since an empty cell is always missing.
  public MissingValues(List<String> items) {
    given = items.stream().map(String::strip).filter(item -> !item.isEmpty()).distinct().toList();
    words = given.stream().map(item -> item.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
  }

  private static double mark() {
    double[] one = new double[1];
    Precision.FLOAT64.setMissing(MemorySegment.ofArray(one), 0);
    return one[0];
  }

  /// The items as the user spelled them.
  public List<String> given() {
    return given;
  }

  /// The items that are numbers, with either decimal mark.
  public double[] numbers() {
    return given.stream()
        .flatMapToDouble(
            item -> {
              OptionalDouble byPoint = FormattedNumbers.number(item, '.');
              return (byPoint.isPresent() ? byPoint : FormattedNumbers.number(item, ',')).stream();
            })
        .toArray();
  }

  /// Whether the user named this word, in either case.
  public boolean names(String word) {
    return !words.isEmpty() && words.contains(word.strip().toLowerCase(Locale.ROOT));
  }

  /// Whether a cell is empty, has a usual word for "no value", or has one of the user's.
  public boolean covers(String cell) {
    return FormattedNumbers.isMissing(cell) || names(cell);
  }
}
