package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.text.TextChunk;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/// The start of a text, cut up by one delimiter, and the table that shows in it.
final class SampleGrid {
  final byte delimiter;

  /// The records that are not blank.
  final List<SampleLine> lines = new ArrayList<>();

  /// The cells in a row of the table, without empty ones at the end of every row.
  final int width;

  /// The records that have the table's width and a number.
  final List<SampleLine> rows;

  /// The columns with at least as many numbers as words.
  final BitSet numeric = new BitSet();

  private static final int ROWS_COMPARED = 5;

  private final TextChunk sample;
  private final CellSyntax trial;

  /// Starts at the position `start`, which is on the line `firstLine`.
  SampleGrid(TextChunk sample, int start, int firstLine, byte delimiter, MissingValues missing) {
    trial = new CellSyntax(delimiter, CellSyntax.BareLists.WRAPPED, missing);
    this.sample = sample;
    this.delimiter = delimiter;
    CellScanner cells = new CellScanner(sample, trial);
    cells.position = start;
    while (cells.hasMore()) {
      SampleLine line = SampleLine.read(cells, firstLine, missing);
      if (line.filledWidth() > 0) {
        lines.add(line);
      }
    }
    int commonest = commonestWidth();
    rows =
        lines.stream()
            .filter(line -> line.width() == commonest && line.count(SampleLine.NUMBER) > 0)
            .toList();
    width = rows.stream().mapToInt(SampleLine::filledWidth).max().orElse(0);
    for (int column = 0; column < width; column++) {
      int numbers = count(column, SampleLine.NUMBER);
      numeric.set(column, numbers > 0 && numbers >= count(column, SampleLine.WORD));
    }
  }

  /// The width of the records that hold the most numbers.
  private int commonestWidth() {
    Map<Integer, Integer> numbers = new TreeMap<>();
    for (SampleLine line : lines) {
      numbers.merge(line.width(), line.count(SampleLine.NUMBER), Integer::sum);
    }
    // In a short file, a header outweighs one row that is too long.
    lines.stream()
        .filter(line -> line.count(SampleLine.WORD) == line.width())
        .map(SampleLine::width)
        .distinct()
        .forEach(width -> numbers.computeIfPresent(width, (_, count) -> 2 * count));
    return numbers.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /// Counts the rows whose cell in this column is of one of these kinds.
  int count(int column, int kind) {
    int count = 0;
    for (SampleLine row : rows) {
      count += row.is(column, kind) ? 1 : 0;
    }
    return count;
  }

  /// Whether a record has a word where the table has numbers.
  boolean isWordy(SampleLine line) {
    return line.count(SampleLine.WORD, numeric) > 0;
  }

  /// The digits that this delimiter puts into the numbers of a table.
  long digitsExplained() {
    long digits = 0;
    for (SampleLine row : rows) {
      for (int column = 0; column < width; column++) {
        digits +=
            numeric.get(column) && row.is(column, SampleLine.NUMBER) ? row.digits()[column] : 0;
      }
    }
    return digits;
  }

  /// The syntax that the sample shows.
  CellSyntax syntax() {
    return new CellSyntax(
        delimiter,
        Collections.max(lines.stream().map(SampleLine::bareLists).toList()),
        trial.missing());
  }

  /// Whether the first rows count up from `first` in this column, as an index does.
  boolean counts(int column, int first) {
    List<SampleLine> some =
        rows.stream()
            .filter(row -> row.is(column, SampleLine.NUMBER))
            .limit(ROWS_COMPARED)
            .toList();
    return some.size() > 2
        && IntStream.range(0, some.size())
            .allMatch(i -> texts(some.get(i)).get(column).equals(Integer.toString(first + i)));
  }

  boolean hasSummaryLabel(SampleLine line) {
    return scanner(line).summaryLabel(line.start()) != null;
  }

  /// Reads a cell that is a [SampleLine#LIST].
  PrintedList list(SampleLine line, int column) {
    CellScanner cells = scanner(line);
    for (int passed = 0; passed < column; passed++) {
      cells.advance();
    }
    cells.advanceOverList();
    return cells.list;
  }

  private CellScanner scanner(SampleLine line) {
    CellScanner cells = new CellScanner(sample, trial);
    cells.position = line.start();
    return cells;
  }

  List<String> texts(SampleLine line) {
    CellScanner cells = scanner(line);
    List<String> texts = new ArrayList<>();
    do {
      cells.advance();
      texts.add(cells.text());
    } while (!cells.recordEnded);
    return texts;
  }
}
