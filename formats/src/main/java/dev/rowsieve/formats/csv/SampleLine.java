package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.text.FormattedNumbers;
import dev.rowsieve.formats.text.NumberScanner;
import java.io.ByteArrayOutputStream;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/// One record of a sample, with what each cell could be.
///
/// @param start its position in the sample
/// @param number of its first line, from 1
/// @param kinds a sum of the constants here for each cell
/// @param digits how many each cell has
/// @param bareLists how it has lists with no quotes around them
@SuppressWarnings("ArrayRecordComponent")
record SampleLine(
    int start, int number, byte[] kinds, int[] digits, CellSyntax.BareLists bareLists) {
  static final int EMPTY = 1;
  static final int MISSING = 2;
  static final int WORD = 4;

  /// The cell is a number if the decimal mark is a point.
  static final int BY_POINT = 8;

  static final int BY_COMMA = 16;

  /// The cell is a number with either decimal mark, but not the same number.
  static final int TWO_WAYS = 32;

  static final int QUOTED = 64;

  /// The cell is a [PrintedList] of several values. It also counts as a number.
  static final int LIST = 128;

  static final int NUMBER = BY_POINT | BY_COMMA;

  /// Reads the record at the position of `cells`, whose first line has the number `firstLine`.
  static SampleLine read(CellScanner cells, int firstLine, MissingValues missing) {
    int start = cells.position;
    int number = firstLine + cells.lines;
    ByteArrayOutputStream kinds = new ByteArrayOutputStream();
    IntStream.Builder digits = IntStream.builder();
    CellSyntax.BareLists bareLists = CellSyntax.BareLists.NONE;
    NumberScanner scanner = new NumberScanner();
    do {
      int from = cells.position;
      int end = scanner.scan(cells.bytes, from, (byte) '.');
      // In a shorter number, a point could also stand between thousands.
      if (end > from + "-123.456".length() && cells.finishAt(end)) {
        kinds.write(holds(cells.bytes, from, end, '.') ? BY_POINT : NUMBER);
      } else {
        boolean isList = cells.advanceOverList();
        if (!isList) {
          cells.advance();
        }
        int kind = kindOf(cells.text(), missing);
        if (isList && kind == WORD) {
          kind = kindOf(cells.list);
        }
        if (cells.bareList && bareLists != CellSyntax.BareLists.WRAPPED) {
          bareLists =
              cells.list.lineEnds > 0
                  ? CellSyntax.BareLists.WRAPPED
                  : CellSyntax.BareLists.IN_ONE_LINE;
        }
        kinds.write(kind | (cells.quoted ? QUOTED : 0));
      }
      int count = 0;
      for (int at = from; at < cells.position; at++) {
        count += NumberScanner.isDigit(cells.bytes[at]) ? 1 : 0;
      }
      digits.add(count);
    } while (!cells.recordEnded);
    return new SampleLine(start, number, kinds.toByteArray(), digits.build().toArray(), bareLists);
  }

  private static boolean holds(byte[] bytes, int from, int end, char wanted) {
    for (int at = from; at < end; at++) {
      if (bytes[at] == wanted) {
        return true;
      }
    }
    return false;
  }

  /// A unit such as `[-]` or a footnote's `[1]` is a word.
  private static int kindOf(PrintedList list) {
    if (list.isElided ? list.length > 0 : list.length > 1) {
      return LIST | NUMBER;
    }
    return list.length == 0 && !list.isElided ? MISSING : WORD;
  }

  private static int kindOf(String cell, MissingValues missing) {
    if (FormattedNumbers.isMissing(cell)) {
      return cell.isBlank() ? EMPTY : MISSING;
    }
    OptionalDouble byPoint = FormattedNumbers.number(cell, '.');
    OptionalDouble byComma =
        cell.indexOf('.') < 0 && cell.indexOf(',') < 0
            ? byPoint
            : FormattedNumbers.number(cell, ',');
    if (byPoint.isPresent() && byComma.isPresent()) {
      return NUMBER | (byPoint.equals(byComma) ? 0 : TWO_WAYS);
    }
    return byPoint.isPresent()
        ? BY_POINT
        : byComma.isPresent() ? BY_COMMA : missing.names(cell) ? MISSING : WORD;
  }

  int width() {
    return kinds.length;
  }

  /// The number of cells, without the empty ones at the end.
  int filledWidth() {
    int width = kinds.length;
    while (width > 0 && is(width - 1, EMPTY)) {
      width--;
    }
    return width;
  }

  /// Whether a cell is of any of these kinds. One beyond the end is empty.
  boolean is(int column, int kind) {
    return ((column < kinds.length ? kinds[column] : EMPTY) & kind) != 0;
  }

  /// Whether a cell is a number with no mark of either kind.
  boolean isWhole(int column) {
    return is(column, BY_POINT) && is(column, BY_COMMA) && !is(column, TWO_WAYS | LIST);
  }

  int count(int kind) {
    int count = 0;
    for (byte cell : kinds) {
      count += (cell & kind) != 0 ? 1 : 0;
    }
    return count;
  }

  /// Counts the cells of these kinds among `columns`.
  int count(int kind, BitSet columns) {
    return (int) columns.stream().filter(column -> is(column, kind)).count();
  }
}
