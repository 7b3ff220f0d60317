package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.io.Origin;
import java.util.List;

/// Tells a header of numbers, such as years or wavelengths, from a first row.
final class NumberHeader {
  /// So many numbers are hardly in order by chance.
  private static final int LONG_RUN = 12;

  private static final int ROWS_COMPARED = 5;

  private NumberHeader() {}

  /// Of the record at `place`, which is mostly numbers. Throws if it could be either.
  static boolean labelsColumns(Origin origin, Grid grid, int place) {
    Line line = grid.lines.get(place);
    List<Line> below =
        grid.lines.subList(place + 1, Math.min(grid.lines.size(), place + 1 + ROWS_COMPARED));
    if (below.isEmpty()) {
      return false;
    }
    Run run = Run.of(grid, line);
    List<Run> others = below.stream().map(other -> Run.of(grid, other)).toList();
    boolean aloneEven =
        run.isEven() && others.stream().noneMatch(other -> other.isEven() && other.count() > 2);
    boolean aloneOrdered =
        run.isOrdered() && run.count() >= LONG_RUN && others.stream().noneMatch(Run::isOrdered);
    boolean aloneWhole =
        isWhole(grid, line) && below.stream().noneMatch(other -> isWhole(grid, other));
    boolean aloneQuoted =
        line.count(Line.QUOTED, grid.numeric) == grid.numeric.cardinality()
            && below.stream().allMatch(other -> other.count(Line.QUOTED, grid.numeric) <= 1)
            && grid.numeric.cardinality() > 1;
    boolean hasCorner = grid.isWordy(line) || line.is(0, Line.EMPTY | Line.WORD);
    if (aloneQuoted
        || (aloneEven && (run.count() > 3 || (aloneWhole && (run.countsFromZero() || hasCorner))))
        || (aloneOrdered && hasCorner)) {
      return true;
    }
    if (grid.isWordy(line) || aloneOrdered) {
      throw origin.wrongOption(
          "line "
              + line.number()
              + " could be a header or a row: "
              + (aloneOrdered
                  ? "its numbers alone are in order"
                  : "it has both words and numbers where the rows have numbers")
              + ". Pass --header yes or --header no.");
    }
    return false;
  }

  private static boolean isWhole(Grid grid, Line line) {
    return grid.numeric.stream()
        .allMatch(column -> line.isWhole(column) || !line.is(column, Line.NUMBER));
  }
}
