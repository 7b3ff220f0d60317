package dev.rowsieve.formats.csv;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.format.CsvOptions;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Where a table's rows start, and what its columns are called.
///
/// @param header null if there is none
/// @param names as the header has them, with an empty one for a column of row names
/// @param indexLevels the columns at the left that the header shows to be an index
/// @param doubt what the user should check, or null
record TableHeading(
    @Nullable SampleLine header,
    List<String> names,
    int indexLevels,
    SampleLine firstRow,
    @Nullable String doubt) {
  /// The most lines that a header has below its names, such as units and kinds of average.
  private static final int LOWER_LINES = 4;

  private static TableHeading none(SampleLine firstRow, @Nullable String doubt) {
    return new TableHeading(null, List.of(), 0, firstRow, doubt);
  }

  /// Finds the header and the first row in a grid that has at least one row.
  static TableHeading find(ByteSource source, SampleGrid grid, CsvOptions options) {
    List<SampleLine> lines = grid.lines;
    Boolean stated = options.header();
    HeaderLevels levels = Boolean.FALSE.equals(stated) ? null : HeaderLevels.find(grid);
    if (levels != null) {
      return new TableHeading(
          lines.getFirst(), levels.names(), levels.indexLevels(), lines.get(levels.depth()), null);
    }
    if (stated != null && options.skip() != null) {
      return stated ? withHeader(source, grid, 0, 1, null) : none(lines.getFirst(), null);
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
      return none(lines.get(header < 0 ? first : header), null);
    }
    if (header >= 0) {
      // A faulty first row is still a row.
      int next =
          IntStream.range(header + 1, first)
              .filter(
                  i ->
                      !isUnits(grid, lines.get(i))
                          && (isNumeric(lines.get(i))
                              || (lines.get(i).width() >= grid.width
                                  && lines.get(i).count(SampleLine.NUMBER, grid.numeric) > 0)))
              .findFirst()
              .orElse(first);
      next += next == header + 1 && isDashes(grid, lines.get(next)) ? 1 : 0;
      return withHeader(
          source,
          grid,
          header,
          next,
          next > header + 1 ? skipped(lines.get(header + 1), "follows the header") : null);
    }
    if (first > 0 && lacksOneName(grid, lines.get(first - 1))) {
      return withHeader(source, grid, first - 1, first, null);
    }
    if (stated != null) {
      return withHeader(source, grid, full, full + 1, null);
    }
    if (first == full && NumberHeader.labelsColumns(source, grid, full)) {
      SampleLine line = lines.get(full);
      boolean isSure = line.is(0, SampleLine.EMPTY | SampleLine.WORD);
      return withHeader(
          source,
          grid,
          full,
          full + 1,
          isSure
              ? null
              : "line "
                  + line.number()
                  + OptionNames.spell(
                      " holds numbers, but looks like a header and was read as one. If it is a row, pass `header no`."));
    }
    boolean skipsNumbers = first > 0 && isNumeric(lines.get(first - 1));
    return none(
        lines.get(first), skipsNumbers ? skipped(lines.get(first - 1), "holds numbers") : null);
  }

  private static boolean isNumeric(SampleLine line) {
    return line.count(SampleLine.NUMBER) > line.count(SampleLine.WORD);
  }

  /// Words, but for the 1 of a quantity that has no unit.
  private static boolean isUnits(SampleGrid grid, SampleLine line) {
    List<String> texts = grid.texts(line);
    return line.count(SampleLine.WORD, grid.numeric) > line.count(SampleLine.NUMBER)
        && IntStream.range(0, line.width())
            .allMatch(
                column -> !line.is(column, SampleLine.NUMBER) || texts.get(column).equals("1"));
  }

  /// Dashes for units, in a table whose rows have no such sign for a missing value.
  private static boolean isDashes(SampleGrid grid, SampleLine line) {
    return line.count(SampleLine.NUMBER | SampleLine.WORD) == 0
        && grid.texts(line).stream().allMatch(cell -> cell.matches("-*"))
        && grid.rows.stream().allMatch(row -> row.count(SampleLine.MISSING) == 0);
  }

  /// Among blanks, so many words are as likely a title.
  private static boolean lacksOneName(SampleGrid grid, SampleLine line) {
    return grid.delimiter != CellScanner.BLANKS
        && line.width() > 1
        && line.width() == grid.width - 1
        && line.count(SampleLine.WORD) == line.width()
        && !grid.texts(line).getFirst().startsWith("#");
  }

  private static String skipped(SampleLine line, String although) {
    return "line "
        + line.number()
        + " "
        + although
        + OptionNames.spell(
            ", but does not look like a row and was skipped. `skip` and `header` say where the table starts.");
  }

  /// The first record that mostly has numbers where the table does.
  private static int firstFullRow(SampleGrid grid) {
    for (int i = 0; i < grid.lines.size(); i++) {
      SampleLine line = grid.lines.get(i);
      if (fits(grid, line)
          && 2 * line.count(SampleLine.NUMBER, grid.numeric) > grid.numeric.cardinality()
          && !isComment(grid, line)) {
        return i;
      }
    }
    return grid.lines.indexOf(grid.rows.getFirst());
  }

  /// Rows with many gaps may come before the first `full` one. But a lone number above the only
  /// header is part of a title.
  private static int firstGappedRow(SampleGrid grid, int full) {
    int header =
        IntStream.range(0, full)
            .filter(
                i ->
                    grid.lines.get(i).count(SampleLine.NUMBER) == 0
                        && couldName(grid, grid.lines.get(i)))
            .findFirst()
            .orElse(-1);
    for (int i = header + 1; i < full; i++) {
      SampleLine line = grid.lines.get(i);
      if (fits(grid, line)
          && !grid.isWordy(line)
          && line.count(SampleLine.NUMBER | SampleLine.MISSING, grid.numeric) > 0) {
        return i;
      }
    }
    return full;
  }

  private static boolean fits(SampleGrid grid, SampleLine line) {
    return line.width() >= grid.width && line.filledWidth() <= grid.rows.getFirst().width();
  }

  private static boolean isComment(SampleGrid grid, SampleLine line) {
    return line.is(0, SampleLine.WORD)
        && grid.numeric.get(0)
        && grid.texts(line).getFirst().startsWith("# ");
  }

  /// A row with few numbers. With none, it could as well be a title, unless a header is above it.
  private static boolean isSparseRow(SampleGrid grid, SampleLine line) {
    if (line.count(SampleLine.NUMBER | SampleLine.MISSING, grid.numeric) > 0
        && fits(grid, line)
        && !grid.isWordy(line)) {
      return true;
    }
    int place = grid.lines.indexOf(line);
    boolean isNote =
        line.count(SampleLine.NUMBER | SampleLine.MISSING) == 0
            && (grid.isWordy(line) || line.width() < grid.width);
    return !isNote && !couldName(grid, line) && headerBefore(grid, place) >= 0;
  }

  /// Finds the last run of records that could name the columns. Its first does; the rest give
  /// units.
  private static int headerBefore(SampleGrid grid, int row) {
    int header = row - 1;
    while (header >= 0 && !couldName(grid, grid.lines.get(header))) {
      header--;
    }
    while (header > 0) {
      SampleLine above = grid.lines.get(header - 1);
      SampleLine line = grid.lines.get(header);
      boolean isAlike =
          above.number() + 1 == line.number()
              && above.width() == line.width()
              && above.count(SampleLine.EMPTY) <= line.count(SampleLine.EMPTY);
      boolean isFaultyRow =
          line.count(SampleLine.NUMBER, grid.numeric) > 0 && above.filledWidth() >= grid.width;
      if (!(isAlike || isFaultyRow)
          || !couldName(grid, above)
          || above.count(SampleLine.NUMBER) > 0) {
        break;
      }
      header--;
    }
    return header < 0 ? header : bestNames(grid, header);
  }

  /// Units and kinds of average repeat or are empty. If a line of those was found, the names are in
  /// the adjoining line above it that tells the most columns apart.
  private static int bestNames(SampleGrid grid, int found) {
    int best = found;
    for (int i = found - 1; i >= Math.max(0, found - LOWER_LINES); i--) {
      SampleLine line = grid.lines.get(i);
      if (line.number() + 1 != grid.lines.get(i + 1).number()
          || line.width() < grid.width
          || (line.count(SampleLine.NUMBER) > 0 && !isUnits(grid, line))) {
        break;
      }
      if (couldName(grid, line)
          && line.count(SampleLine.NUMBER) == 0
          && namedColumns(grid, line) > namedColumns(grid, grid.lines.get(best))) {
        best = i;
      }
    }
    return best;
  }

  private static int namedColumns(SampleGrid grid, SampleLine line) {
    return HeaderLevels.distinct(grid.texts(line).stream().limit(grid.width).toList());
  }

  private static boolean couldName(SampleGrid grid, SampleLine line) {
    if (line.width() == grid.width - 1) {
      return line.count(SampleLine.WORD) > 0
          && line.count(SampleLine.EMPTY) == 0
          && ShortHeader.hasRowNames(grid);
    }
    int filled = line.width() - line.count(SampleLine.EMPTY);
    return line.width() >= grid.width
        && grid.isWordy(line)
        && 2 * line.count(SampleLine.NUMBER, grid.numeric) <= grid.numeric.cardinality()
        && (2 * filled > grid.width
            || (line.start() == grid.lines.getFirst().start() && namesAllButIndex(grid, line))
            || (line.filledWidth() >= grid.width && 2 * filled == grid.width));
  }

  /// The cells above the levels of an index are empty, however many those are.
  private static boolean namesAllButIndex(SampleGrid grid, SampleLine line) {
    int levels = line.count(SampleLine.EMPTY);
    return line.width() == grid.width
        && IntStream.range(0, levels)
            .allMatch(
                column ->
                    line.is(column, SampleLine.EMPTY)
                        && (!grid.numeric.get(column) || grid.rows.getFirst().isWhole(column)));
  }

  private static TableHeading withHeader(
      ByteSource source, SampleGrid grid, int header, int firstRow, @Nullable String doubt) {
    SampleLine line = grid.lines.get(header);
    if (firstRow == grid.lines.size()) {
      throw source.refusal(
          "no row follows the header in line "
              + line.number()
              + OptionNames.spell(". If it is a row, pass `header no`."));
    }
    List<String> names = grid.texts(line);
    // NumPy writes its header as a comment.
    if (names.getFirst().equals("#")
        && grid.delimiter == CellScanner.BLANKS
        && names.size() > grid.width) {
      names.removeFirst();
    } else if (names.getFirst().startsWith("# ")
        || (names.getFirst().startsWith("#")
            && names.getFirst().length() > 1
            && grid.delimiter == CellScanner.BLANKS)) {
      names.set(0, names.getFirst().substring(1).strip());
    }
    String doubts = doubt;
    if (names.size() == grid.width - 1) {
      ShortHeader gap = ShortHeader.of(grid, line, names);
      names.add(gap.lacksFirst() ? 0 : names.size(), "");
      doubts = gap.doubt() == null ? doubt : gap.doubt();
    } else {
      names = HeaderLevels.joined(grid, names, grid.lines.subList(header + 1, firstRow));
    }
    while (names.size() > grid.width && names.getLast().isEmpty()) {
      names.removeLast();
    }
    return new TableHeading(line, names, 0, grid.lines.get(firstRow), doubts);
  }
}
