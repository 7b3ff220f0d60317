package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.io.Origin;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Where a table's rows start, and what its columns are called.
///
/// @param header null if there is none
/// @param names as the header has them, with an empty one for a column of row names
/// @param doubt what the user should check, or null
record Heading(@Nullable Line header, List<String> names, Line firstRow, @Nullable String doubt) {
  /// Rows that must count 1, 2, 3 to pass for the names that R gives them.
  private static final int ROWS_COMPARED = 5;

  /// `grid` has rows.
  static Heading find(Origin origin, Grid grid, CsvOptions options) {
    List<Line> lines = grid.lines;
    Boolean stated = options.header();
    if (stated != null && options.skip() != null) {
      return stated
          ? withHeader(origin, grid, 0, 1, null)
          : new Heading(null, List.of(), lines.getFirst(), null);
    }
    int full = firstFullRow(grid);
    int first = firstGappedRow(grid, full);
    while (options.skip() != null
        ? first > 0 && !grid.isWordy(lines.get(first - 1))
        : first > 0 && isSparseRow(grid, lines.get(first - 1))) {
      first--;
    }
    int header = headerBefore(grid, first);
    if (Boolean.FALSE.equals(stated)) {
      return new Heading(null, List.of(), lines.get(header < 0 ? first : header), null);
    }
    if (header >= 0) {
      // A faulty first row is still a row.
      int next =
          IntStream.range(header + 1, first)
              .filter(
                  i ->
                      isNumeric(lines.get(i))
                          || (lines.get(i).width() >= grid.width
                              && lines.get(i).count(Line.NUMBER, grid.numeric) > 0))
              .findFirst()
              .orElse(first);
      return withHeader(
          origin,
          grid,
          header,
          next,
          next > header + 1 ? skipped(lines.get(header + 1), "follows the header") : null);
    }
    if (stated != null) {
      return withHeader(origin, grid, full, full + 1, null);
    }
    if (first == full && NumberHeader.labelsColumns(origin, grid, full)) {
      Line line = lines.get(full);
      boolean isSure = line.is(0, Line.EMPTY | Line.WORD);
      return withHeader(
          origin,
          grid,
          full,
          full + 1,
          isSure
              ? null
              : "line "
                  + line.number()
                  + " holds numbers, but looks like a header and was read as one. If it is a row, pass --header no.");
    }
    boolean skipsNumbers = first > 0 && isNumeric(lines.get(first - 1));
    return new Heading(
        null,
        List.of(),
        lines.get(first),
        skipsNumbers ? skipped(lines.get(first - 1), "holds numbers") : null);
  }

  private static boolean isNumeric(Line line) {
    return line.count(Line.NUMBER) > line.count(Line.WORD);
  }

  private static String skipped(Line line, String although) {
    return "line "
        + line.number()
        + " "
        + although
        + ", but does not look like a row and was skipped. --skip and --header say where the table starts.";
  }

  /// The first record that mostly has numbers where the table does.
  private static int firstFullRow(Grid grid) {
    for (int i = 0; i < grid.lines.size(); i++) {
      Line line = grid.lines.get(i);
      if (fits(grid, line)
          && 2 * line.count(Line.NUMBER, grid.numeric) > grid.numeric.cardinality()
          && !isComment(grid, line)) {
        return i;
      }
    }
    return grid.lines.indexOf(grid.rows.getFirst());
  }

  /// Rows with many gaps may come before the first `full` one. But a lone number above the only
  /// header is part of a title.
  private static int firstGappedRow(Grid grid, int full) {
    int header =
        IntStream.range(0, full)
            .filter(
                i ->
                    grid.lines.get(i).count(Line.NUMBER) == 0 && couldName(grid, grid.lines.get(i)))
            .findFirst()
            .orElse(-1);
    for (int i = header + 1; i < full; i++) {
      Line line = grid.lines.get(i);
      if (fits(grid, line)
          && !grid.isWordy(line)
          && line.count(Line.NUMBER | Line.MISSING, grid.numeric) > 0) {
        return i;
      }
    }
    return full;
  }

  private static boolean fits(Grid grid, Line line) {
    return line.width() >= grid.width && line.filledWidth() <= grid.rows.getFirst().width();
  }

  private static boolean isComment(Grid grid, Line line) {
    return line.is(0, Line.WORD)
        && grid.numeric.get(0)
        && grid.texts(line).getFirst().startsWith("# ");
  }

  /// A row with few numbers. With none, it could as well be a title, unless a header is above it.
  private static boolean isSparseRow(Grid grid, Line line) {
    if (line.count(Line.NUMBER | Line.MISSING, grid.numeric) > 0
        && fits(grid, line)
        && !grid.isWordy(line)) {
      return true;
    }
    int place = grid.lines.indexOf(line);
    boolean isNote =
        line.count(Line.NUMBER | Line.MISSING) == 0
            && (grid.isWordy(line) || line.width() < grid.width);
    return !isNote && !couldName(grid, line) && headerBefore(grid, place) >= 0;
  }

  /// Of the records that could name the columns, the first of the last run. The rest give units.
  private static int headerBefore(Grid grid, int row) {
    int header = row - 1;
    while (header >= 0 && !couldName(grid, grid.lines.get(header))) {
      header--;
    }
    while (header > 0) {
      Line above = grid.lines.get(header - 1);
      Line line = grid.lines.get(header);
      boolean isAlike =
          above.number() + 1 == line.number()
              && above.width() == line.width()
              && above.count(Line.EMPTY) <= line.count(Line.EMPTY);
      boolean isFaultyRow =
          line.count(Line.NUMBER, grid.numeric) > 0 && above.filledWidth() >= grid.width;
      if (!(isAlike || isFaultyRow) || !couldName(grid, above) || above.count(Line.NUMBER) > 0) {
        break;
      }
      header--;
    }
    return header;
  }

  private static boolean couldName(Grid grid, Line line) {
    if (line.width() == grid.width - 1) {
      return line.count(Line.WORD) > 0 && line.count(Line.EMPTY) == 0 && hasRowNames(grid);
    }
    int filled = line.width() - line.count(Line.EMPTY);
    return line.width() >= grid.width
        && grid.isWordy(line)
        && 2 * line.count(Line.NUMBER, grid.numeric) <= grid.numeric.cardinality()
        && (2 * filled > grid.width
            || (line.filledWidth() >= grid.width && 2 * filled == grid.width));
  }

  /// R writes a name before each row, and none above them.
  private static boolean hasRowNames(Grid grid) {
    if (!grid.numeric.get(0)
        || (grid.rows.getFirst().is(0, Line.QUOTED) && !grid.rows.getFirst().is(1, Line.QUOTED))) {
      return true;
    }
    for (int i = 0; i < Math.min(grid.rows.size(), ROWS_COMPARED); i++) {
      if (!grid.texts(grid.rows.get(i)).getFirst().equals(Integer.toString(i + 1))) {
        return false;
      }
    }
    return grid.rows.size() > 2 && grid.delimiter != Cells.BLANKS;
  }

  private static Heading withHeader(
      Origin origin, Grid grid, int header, int firstRow, @Nullable String doubt) {
    Line line = grid.lines.get(header);
    if (firstRow == grid.lines.size()) {
      throw origin.refusal(
          "no row follows the header in line "
              + line.number()
              + ". If it is a row, pass --header no.");
    }
    List<String> names = grid.texts(line);
    // NumPy writes its header as a comment.
    if (names.getFirst().equals("#")
        && grid.delimiter == Cells.BLANKS
        && names.size() > grid.width) {
      names.removeFirst();
    } else if (names.getFirst().startsWith("# ")
        || (names.getFirst().startsWith("#")
            && names.getFirst().length() > 1
            && grid.delimiter == Cells.BLANKS)) {
      names.set(0, names.getFirst().substring(1).strip());
    }
    if (names.size() == grid.width - 1) {
      names.addFirst("");
    }
    while (names.size() > grid.width && names.getLast().isEmpty()) {
      names.removeLast();
    }
    return new Heading(line, names, grid.lines.get(firstRow), doubt);
  }
}
