package dev.rowsieve.formats.csv;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.ChosenColumns;
import dev.rowsieve.formats.table.ColumnChooser;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.ModelColumns;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.table.TableColumn;
import dev.rowsieve.formats.text.ChunkParser;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;

/// Tells from a sample what each column of a text table holds, and has the matrix chosen from them.
final class CsvColumns {
  /// What pandas calls a column that it has read with no name.
  private static final Pattern UNNAMED = Pattern.compile("(Unnamed: \\d+(\\.\\d+)?)?");

  private final ByteSource source;
  private final SampleGrid grid;
  private final TableHeading heading;
  private final ColumnRequest wanted;
  private final List<SampleLine> rows;
  private final List<TableColumn> fields = new ArrayList<>();

  /// The columns in which the sample has no value.
  private final BitSet empty = new BitSet();

  CsvColumns(ByteSource source, SampleGrid grid, TableHeading heading, ColumnRequest wanted) {
    this.source = source;
    this.grid = grid;
    this.heading = heading;
    this.wanted = wanted;
    rows =
        grid.lines.stream()
            .filter(
                line -> line.start() >= heading.firstRow().start() && line.width() >= grid.width)
            .toList();
    boolean followsLabels = true;
    for (int column = 0; column < Math.max(grid.width, heading.names().size()); column++) {
      fields.add(field(column, followsLabels));
      followsLabels &= fields.getLast().kind() != TableColumn.Content.NUMBER;
    }
    long numberColumns =
        fields.stream().filter(field -> field.kind() == TableColumn.Content.NUMBER).count();
    for (int column = 0; column < fields.size(); column++) {
      if (holdsLists(column) && isOffered(column, numberColumns)) {
        fields.set(
            column, TableColumn.list(fields.get(column).name(), "list", NumberType.FLOAT64, -1));
      }
    }
  }

  private TableColumn field(int column, boolean followsLabels) {
    String given = column < heading.names().size() ? heading.names().get(column) : "";
    empty.set(
        column,
        rows.stream().noneMatch(row -> row.is(column, SampleLine.NUMBER | SampleLine.WORD)));
    String type = grid.numeric.get(column) ? "float64" : "text";
    if (empty.get(column) || holdsLists(column)) {
      type = empty.get(column) ? "empty" : "list";
    } else if (grid.numeric.get(column) && isIndex(column, given, followsLabels)) {
      type = "index";
    }
    return new TableColumn(
        given.isEmpty() ? "c" + column : given,
        type,
        type.equals("float64") ? TableColumn.Content.NUMBER : TableColumn.Content.ON_REQUEST,
        NumberType.FLOAT64,
        1,
        TableColumn.AsId.TEXT);
  }

  /// The levels of an index have no names, and come before the data. One that follows a named level
  /// must also hold whole numbers.
  private boolean isIndex(int column, String name, boolean followsLabels) {
    if (column < heading.indexLevels()) {
      return true;
    }
    if (heading.header() == null || !followsLabels || !UNNAMED.matcher(name).matches()) {
      return false;
    }
    return column == 0
        || (column + 1 < heading.names().size()
            && (heading.names().subList(0, column).stream().allMatch(String::isEmpty)
                || rows.stream().allMatch(row -> row.isWhole(column))));
  }

  private boolean holdsLists(int column) {
    return grid.numeric.get(column)
        && 2 * grid.count(column, SampleLine.LIST) > grid.count(column, SampleLine.NUMBER);
  }

  /// Text has no types, so a pair of coordinates beside many number columns is only text.
  private boolean isOffered(int column, long numberColumns) {
    String name = fields.get(column).name();
    ModelColumns fitted = wanted.fitted();
    if (wanted.select().contains(name) || (fitted != null && fitted.names().contains(name))) {
      return true;
    }
    return !wanted.ids().contains(name)
        && rows.stream()
            .filter(row -> row.is(column, SampleLine.LIST))
            .map(row -> grid.list(row, column))
            .anyMatch(list -> list.isElided || list.length > numberColumns);
  }

  private ListLengths lengths(int column) {
    ListLengths lengths = new ListLengths();
    for (SampleLine row : rows) {
      PrintedList list = grid.list(row, column);
      if (row.is(column, SampleLine.LIST) && list.isElided) {
        ChunkParser.Fault fault = RowParser.elided(fields.get(column).name(), row.number());
        throw source.refusal(fault.before() + fault.line() + fault.after());
      }
      lengths.add(row.is(column, SampleLine.LIST) ? list.length : 0);
    }
    return lengths;
  }

  /// `markOf` gives the decimal mark of a column.
  CsvDialect dialect(IntUnaryOperator markOf) {
    // With no header, or with names that repeat, the columns can only be in the model's order.
    ModelColumns fitted = wanted.fitted();
    boolean byPlace =
        fitted != null
            && fitted.mustMatch()
            && (heading.header() == null
                || HeaderLevels.distinct(fitted.names()) < fitted.names().size());
    ChosenColumns choice =
        new ColumnChooser(source, fields, this::lengths)
            .choose("csv", byPlace ? new ColumnRequest(wanted.select(), wanted.ids()) : wanted);
    byte[] marks = new byte[fields.size()];
    for (int column : choice.values()) {
      if (!empty.get(column) && grid.count(column, SampleLine.NUMBER) == 0) {
        throw source.wrongOption(
            Quoted.of(fields.get(column).name())
                + OptionNames.spell(
                    " holds text. Select columns of numbers, or carry it along with `id`."));
      }
      marks[column] = choice.isList() ? 0 : (byte) markOf.applyAsInt(column);
      empty.clear(column);
    }
    choice.ids().forEach(empty::clear);
    if (!wanted.select().isEmpty() || fitted != null || choice.isList()) {
      empty.clear();
    }
    SampleLine first = heading.firstRow();
    return new CsvDialect(
        grid.syntax(),
        first.start(),
        first.number(),
        fields.stream().map(TableColumn::name).toList(),
        marks,
        choice,
        empty,
        !choice.isList() && !hasLabelsAmongRows());
  }

  /// Whether an ordinary row follows one that is labelled like a total.
  private boolean hasLabelsAmongRows() {
    return rows.stream()
        .filter(row -> row.count(SampleLine.NUMBER) > 0)
        .dropWhile(row -> !grid.hasSummaryLabel(row))
        .anyMatch(row -> !grid.hasSummaryLabel(row));
  }
}
