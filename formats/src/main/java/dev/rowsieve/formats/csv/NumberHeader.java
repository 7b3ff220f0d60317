package dev.rowsieve.formats.csv;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import java.util.List;

/// Tells a header of numbers, such as years or wavelengths, from a first row.
final class NumberHeader {
  /// This many numbers are unlikely to be in order by chance.
  private static final int LONG_RUN = 12;

  private static final int ROWS_COMPARED = 5;

  private NumberHeader() {}

  /// Whether the record at `place`, which is mostly numbers, is a header. Throws if that is
  /// unclear.
  static boolean labelsColumns(ByteSource source, SampleGrid grid, int place) {
    SampleLine line = grid.lines.get(place);
    List<SampleLine> below =
        grid.lines.subList(place + 1, Math.min(grid.lines.size(), place + 1 + ROWS_COMPARED));
    if (below.isEmpty()) {
      return false;
    }
    NumberSequence run = NumberSequence.of(grid, line);
    List<NumberSequence> others =
        below.stream().map(other -> NumberSequence.of(grid, other)).toList();
    boolean aloneEven =
        run.isEven() && others.stream().noneMatch(other -> other.isEven() && other.count() > 2);
    boolean aloneOrdered =
        run.isOrdered()
            && run.count() >= LONG_RUN
            && others.stream().noneMatch(NumberSequence::isOrdered);
    boolean aloneWhole =
        isWhole(grid, line) && below.stream().noneMatch(other -> isWhole(grid, other));
    boolean aloneQuoted =
        line.count(SampleLine.QUOTED, grid.numeric) == grid.numeric.cardinality()
            && below.stream().allMatch(other -> other.count(SampleLine.QUOTED, grid.numeric) <= 1)
            && grid.numeric.cardinality() > 1;
    boolean hasCorner = grid.isWordy(line) || line.is(0, SampleLine.EMPTY | SampleLine.WORD);
    if (aloneQuoted
        || (aloneEven && (run.count() > 3 || (aloneWhole && (run.countsFromZero() || hasCorner))))
        || (aloneOrdered && hasCorner)) {
      return true;
    }
    if (grid.isWordy(line) || aloneOrdered) {
      throw source.wrongOption(
          "line "
              + line.number()
              + " could be a header or a row: "
              + (aloneOrdered
                  ? "its numbers alone are in order"
                  : "it has both words and numbers where the rows have numbers")
              + OptionNames.spell(". Pass `header yes` or `header no`."));
    }
    return false;
  }

  private static boolean isWhole(SampleGrid grid, SampleLine line) {
    return grid.numeric.stream()
        .allMatch(column -> line.isWhole(column) || !line.is(column, SampleLine.NUMBER));
  }
}
