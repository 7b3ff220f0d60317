package dev.rowsieve.formats.csv;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// A header with one name fewer than the rows have cells. R leaves the first cell without a name,
/// and a program that gained a field often leaves the last.
///
/// @param lacksFirst whether the first cell is the one with no name
/// @param doubt names both readings, unless R's quotes settle it
record ShortHeader(boolean lacksFirst, @Nullable String doubt) {
  private static final Pattern TIME =
      Pattern.compile("(?i)t|ts|date|(date_?)?time|(time_?)?stamp|datum|zeit");
  private static final Pattern KEY =
      Pattern.compile(
          "(?i)(.*[_ .])?(id|key|name)|seq(uence)?|index|idx|n|no|nr|num(ber)?|row|line|record|counter"
              + "|step|tick|frame|epoch|sample|label|site|station|sensor");

  /// Whether the first cells of the rows could be the names that R gives them.
  static boolean hasRowNames(SampleGrid grid) {
    return !grid.numeric.get(0)
        || isQuotedAlone(grid)
        || (grid.counts(0, 1) && grid.delimiter != CellScanner.BLANKS);
  }

  private static boolean isQuotedAlone(SampleGrid grid) {
    SampleLine row = grid.rows.getFirst();
    return row.is(0, SampleLine.QUOTED)
        && (!row.is(1, SampleLine.QUOTED)
            || grid.numeric.stream().anyMatch(column -> !row.is(column, SampleLine.QUOTED)));
  }

  static ShortHeader of(SampleGrid grid, SampleLine line, List<String> names) {
    boolean isTime = TIME.matcher(names.getFirst()).matches();
    boolean isQuoted = isQuotedAlone(grid) && line.count(SampleLine.QUOTED) == line.width();
    boolean firstNameFits =
        grid.numeric.get(1)
            && (grid.numeric.get(0)
                ? !isQuoted && KEY.matcher(names.getFirst()).matches()
                : isTime || KEY.matcher(names.getFirst()).matches());
    boolean lastIsRare = 2 * grid.count(grid.width - 1, SampleLine.EMPTY) > grid.rows.size();
    boolean lacksFirst = hasRowNames(grid) && !firstNameFits && (isQuoted || !lastIsRare);
    if (lacksFirst && isQuoted) {
      return new ShortHeader(true, null);
    }
    return new ShortHeader(
        lacksFirst,
        "the header in line "
            + line.number()
            + " has "
            + names.size()
            + " names, but the rows have "
            + grid.width
            + " cells, so it is ambiguous which cell has no name. "
            + (lacksFirst
                ? "The first was taken for a row name, as R writes it. If it is the last, add a name at the end of the header."
                : "The last cell was read as that one. If the first is a row name, as R writes it, add a name at the start of the header."));
  }
}
