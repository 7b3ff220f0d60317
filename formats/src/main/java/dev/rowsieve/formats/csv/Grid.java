package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.text.Chunk;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// The start of a text, cut up by one delimiter, and the table that shows in it.
final class Grid {
  final byte delimiter;

  /// The records that are not blank.
  final List<Line> lines = new ArrayList<>();

  /// The cells in a row of the table, without empty ones at the end of every row.
  final int width;

  /// The records that have the table's width and a number.
  final List<Line> rows;

  /// The columns with at least as many numbers as words.
  final BitSet numeric = new BitSet();

  private final Chunk sample;

  /// Starts at the position `start`, which is on the line `firstLine`.
  Grid(Chunk sample, int start, int firstLine, byte delimiter) {
    this.sample = sample;
    this.delimiter = delimiter;
    Cells cells = new Cells(sample, delimiter);
    cells.position = start;
    while (cells.hasMore()) {
      Line line = Line.read(cells, firstLine);
      if (line.filledWidth() > 0) {
        lines.add(line);
      }
    }
    int commonest = commonestWidth();
    rows =
        lines.stream()
            .filter(line -> line.width() == commonest && line.count(Line.NUMBER) > 0)
            .toList();
    width = rows.stream().mapToInt(Line::filledWidth).max().orElse(0);
    for (int column = 0; column < width; column++) {
      int numbers = count(column, Line.NUMBER);
      numeric.set(column, numbers > 0 && numbers >= count(column, Line.WORD));
    }
  }

  /// The width of the records that hold the most numbers.
  private int commonestWidth() {
    Map<Integer, Integer> numbers = new TreeMap<>();
    for (Line line : lines) {
      numbers.merge(line.width(), line.count(Line.NUMBER), Integer::sum);
    }
    // In a short file, a header outweighs one row that is too long.
    lines.stream()
        .filter(line -> line.count(Line.WORD) == line.width())
        .map(Line::width)
        .distinct()
        .forEach(width -> numbers.computeIfPresent(width, (_, count) -> 2 * count));
    return numbers.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /// Among the rows.
  int count(int column, int kind) {
    int count = 0;
    for (Line row : rows) {
      count += row.is(column, kind) ? 1 : 0;
    }
    return count;
  }

  /// Whether a record has a word where the table has numbers.
  boolean isWordy(Line line) {
    return line.count(Line.WORD, numeric) > 0;
  }

  /// The digits that this delimiter puts into the numbers of a table.
  long digitsExplained() {
    long digits = 0;
    for (Line row : rows) {
      for (int column = 0; column < width; column++) {
        digits += numeric.get(column) && row.is(column, Line.NUMBER) ? row.digits()[column] : 0;
      }
    }
    return digits;
  }

  List<String> texts(Line line) {
    Cells cells = new Cells(sample, delimiter);
    cells.position = line.start();
    List<String> texts = new ArrayList<>();
    do {
      cells.advance();
      texts.add(cells.text());
    } while (!cells.recordEnded);
    return texts;
  }
}
