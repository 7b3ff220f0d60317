package dev.rowsieve.formats.csv;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.FormattedNumbers;
import java.util.List;
import java.util.OptionalDouble;

/// Decides for each column whether its decimal mark is a point or a comma. A cell such as `0,5`
/// shows it, and `1,234` does not.
final class DecimalMarks {
  /// Stands for a mark that no sampled cell shows, where either is usual.
  static final char UNSEEN = '?';

  private final ByteSource source;
  private final SampleGrid grid;
  private final List<SampleLine> rows;

  /// The mark that most cells show, or 0.
  private final char common;

  DecimalMarks(ByteSource source, SampleGrid grid, SampleLine firstRow) {
    this.source = source;
    this.grid = grid;
    rows = grid.rows.stream().filter(row -> row.start() >= firstRow.start()).toList();
    common = markFor(grid.numeric.stream().mapToLong(this::leadOfPoints).sum());
  }

  private long leadOfPoints(int column) {
    long lead = 0;
    for (SampleLine row : rows) {
      lead +=
          (row.is(column, SampleLine.BY_POINT) ? 1 : 0)
              - (row.is(column, SampleLine.BY_COMMA) ? 1 : 0);
    }
    return lead;
  }

  private static char markFor(long leadOfPoints) {
    return leadOfPoints > 0 ? '.' : leadOfPoints < 0 ? ',' : 0;
  }

  /// Returns a column's mark. Throws if the mark changes its values and no cell shows which it is.
  char of(int column) {
    char own = markFor(leadOfPoints(column));
    if (own != 0 || common != 0) {
      return own != 0 ? own : common;
    }
    SampleLine doubtful =
        rows.stream().filter(row -> row.is(column, SampleLine.TWO_WAYS)).findFirst().orElse(null);
    if (doubtful == null) {
      return grid.delimiter == ';' ? UNSEEN : '.';
    }
    String cell = grid.texts(doubtful).get(column);
    boolean hasComma = cell.indexOf(',') >= 0;
    // Thousands would be marked in some cells only, and decimals of fixed length in all.
    boolean allMarked = rows.stream().noneMatch(row -> row.isWhole(column));
    if (hasComma && grid.delimiter == ';' && allMarked) {
      return ',';
    }
    if (hasComma ? grid.delimiter == ',' && !allMarked : grid.delimiter != ';' || allMarked) {
      return '.';
    }
    throw source.wrongOption(
        Quoted.of(cell)
            + " in line "
            + doubtful.number()
            + OptionNames.spell(
                " could have a decimal mark or a mark between thousands. Pass `decimal point` or `decimal comma`."));
  }

  /// Empty unless `cell` is a number. With the mark [#UNSEEN], it must be one in one way only.
  static OptionalDouble read(String cell, char mark) {
    if (mark != UNSEEN) {
      return FormattedNumbers.number(cell, mark);
    }
    OptionalDouble byPoint = FormattedNumbers.number(cell, '.');
    OptionalDouble byComma = FormattedNumbers.number(cell, ',');
    if (byPoint.isPresent() && byComma.isPresent() && !byPoint.equals(byComma)) {
      return OptionalDouble.empty();
    }
    return byPoint.isPresent() ? byPoint : byComma;
  }

  /// Throws if what looks like two columns of integers could be one with decimal commas.
  void requireRealDelimiter(TableHeading heading) {
    if (grid.delimiter != ','
        || grid.width != 2
        || !rows.stream()
            .allMatch(row -> row.isWhole(0) && row.isWhole(1) && !row.is(1, SampleLine.QUOTED))) {
      return;
    }
    boolean hasTwoNames = heading.header() != null && heading.header().width() == 2;
    boolean looksSplit =
        grid.lines.stream()
                .anyMatch(
                    line ->
                        line.width() == 1
                            && (line.isWhole(0)
                                || line.number() + 1 == heading.firstRow().number()))
            || rows.stream().anyMatch(row -> grid.texts(row).get(1).matches("0\\d+"));
    if (looksSplit && !hasTwoNames) {
      throw source.wrongOption(
          OptionNames.spell(
              "the commas could part two columns, or be the decimal marks of one. Pass `delimiter comma` or `decimal comma`."));
    }
  }
}
