package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.text.NumberScanner;
import dev.rowsieve.formats.text.Spellings;
import java.io.ByteArrayOutputStream;
import java.util.BitSet;
import java.util.OptionalDouble;

/// One record of a sample, with what each cell could be.
///
/// @param start its position in the sample
/// @param number of its first line, from 1
/// @param kinds a sum of the constants here for each cell
/// @param digits how many each cell has, up to 127
@SuppressWarnings("ArrayRecordComponent")
record Line(int start, int number, byte[] kinds, byte[] digits) {
  static final int EMPTY = 1;
  static final int MISSING = 2;
  static final int WORD = 4;

  /// A number if the decimal mark is a point.
  static final int BY_POINT = 8;

  static final int BY_COMMA = 16;

  /// A number either way, but not the same one.
  static final int TWO_WAYS = 32;

  static final int QUOTED = 64;
  static final int NUMBER = BY_POINT | BY_COMMA;

  /// Reads the record at the position of `cells`, whose first line has the number `firstLine`.
  static Line read(Cells cells, int firstLine) {
    int start = cells.position;
    int number = firstLine + cells.lines;
    ByteArrayOutputStream kinds = new ByteArrayOutputStream();
    ByteArrayOutputStream digits = new ByteArrayOutputStream();
    NumberScanner scanner = new NumberScanner();
    do {
      int from = cells.position;
      int end = scanner.scan(cells.bytes, from, (byte) '.');
      // In a shorter number, a point could also stand between thousands.
      if (end > from + "-123.456".length() && cells.finishAt(end)) {
        kinds.write(holds(cells.bytes, from, end, '.') ? BY_POINT : NUMBER);
      } else {
        cells.advance();
        kinds.write(kindOf(cells.text()) | (cells.quoted ? QUOTED : 0));
      }
      int count = 0;
      for (int at = from; at < cells.position; at++) {
        count += NumberScanner.isDigit(cells.bytes[at]) ? 1 : 0;
      }
      digits.write(Math.min(count, Byte.MAX_VALUE));
    } while (!cells.recordEnded);
    return new Line(start, number, kinds.toByteArray(), digits.toByteArray());
  }

  private static boolean holds(byte[] bytes, int from, int end, char wanted) {
    for (int at = from; at < end; at++) {
      if (bytes[at] == wanted) {
        return true;
      }
    }
    return false;
  }

  private static int kindOf(String cell) {
    if (Spellings.isMissing(cell)) {
      return cell.isBlank() ? EMPTY : MISSING;
    }
    OptionalDouble byPoint = Spellings.number(cell, '.');
    OptionalDouble byComma =
        cell.indexOf('.') < 0 && cell.indexOf(',') < 0 ? byPoint : Spellings.number(cell, ',');
    if (byPoint.isPresent() && byComma.isPresent()) {
      return NUMBER | (byPoint.equals(byComma) ? 0 : TWO_WAYS);
    }
    return byPoint.isPresent() ? BY_POINT : byComma.isPresent() ? BY_COMMA : WORD;
  }

  int width() {
    return kinds.length;
  }

  /// Without the empty cells at its end.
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
    return is(column, BY_POINT) && is(column, BY_COMMA) && !is(column, TWO_WAYS);
  }

  int count(int kind) {
    int count = 0;
    for (byte cell : kinds) {
      count += (cell & kind) != 0 ? 1 : 0;
    }
    return count;
  }

  /// Among some `columns`.
  int count(int kind, BitSet columns) {
    return (int) columns.stream().filter(column -> is(column, kind)).count();
  }
}
