package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.ChunkParser;
import dev.rowsieve.formats.text.LineFlaws;
import dev.rowsieve.formats.text.NumberScanner;
import dev.rowsieve.formats.text.TextChunk;
import dev.rowsieve.formats.text.TextChunker;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/// Turns the records of a text table into rows.
final class RowParser extends ChunkParser {
  private static final int UNUSED = -1;
  private static final double MISSING = MissingValues.MARK;

  private final CsvDialect dialect;
  private final NumberScanner scanner = new NumberScanner();

  private final int idCount;

  /// For each cell of a record, its column in the matrix and among the ids.
  private final int[] valuePlaces;

  private final int[] idPlaces;

  /// The decimal mark of each cell that [#scanRun] may take; otherwise 0.
  private final byte[] bareMarks;

  private final int cellsNeeded;
  private final boolean isList;
  private CellScanner cells;

  RowParser(CsvDialect dialect, TextChunker chunks) {
    super(chunks, dialect.columnCount());
    this.dialect = dialect;
    isList = dialect.choice().isList();
    idCount = dialect.choice().ids().size();
    valuePlaces = places(dialect.choice().values());
    idPlaces = places(dialect.choice().ids());
    bareMarks = dialect.marks().clone();
    for (int cell = 0; cell < bareMarks.length; cell++) {
      if (cell == bareMarks.length - 1
          || idPlaces[cell] != UNUSED
          || bareMarks[cell] == DecimalMarks.UNSEEN
          || bareMarks[cell] == dialect.syntax().delimiter()) {
        bareMarks[cell] = 0;
      }
    }
    cellsNeeded = Collections.max(dialect.choice().values()) + 1;
    cells = new CellScanner(chunk, dialect.syntax());
  }

  private int[] places(List<Integer> chosen) {
    int[] places = new int[dialect.width()];
    Arrays.fill(places, UNUSED);
    for (int i = 0; i < chosen.size(); i++) {
      places[chosen.get(i)] = i;
    }
    return places;
  }

  /// The refusal of a list whose middle was not printed.
  static Fault elided(String column, int line) {
    return new Fault(
        "the list in line ",
        line,
        " of "
            + Quoted.of(column)
            + " was printed with '...' in place of some values, so they are not in the file. Save"
            + " the vectors as Parquet or .npy, or call tolist() on each before writing the text.");
  }

  @Override
  protected void rewind() {
    cells = new CellScanner(chunk, dialect.syntax());
  }

  @Override
  protected boolean hasRecord() {
    return cells.hasMore();
  }

  @Override
  protected int position() {
    return cells.position;
  }

  @Override
  protected int lineCount() {
    return cells.lines;
  }

  @Override
  protected boolean parseRecord(int start) {
    int line = cells.lines;
    boolean isRow = parseCells(start, line);
    if (cells.strayQuote) {
      fault =
          new Fault(
              "a quote in line ",
              line,
              " is not closed at the end of its cell, so it would swallow rows. Close it, or remove it.");
    }
    return isRow;
  }

  private boolean parseCells(int start, int line) {
    int from = cells.position;
    int firstId = ids.size();
    for (int i = 0; i < idCount; i++) {
      ids.add(null);
    }
    int plain = 0;
    int cell = 0;
    String word = null;
    do {
      int first = cell;
      cell = scanRun(cell, start);
      plain += cell - first;
      int place = valuePlaces[cell];
      if (place != UNUSED && isList) {
        word = parseList(cell, start, line);
      } else if (place != UNUSED && idPlaces[cell] == UNUSED && scanPlain(dialect.marks()[cell])) {
        values[start + place] = scanner.value();
        plain++;
      } else {
        String stray = parseCell(cell, start, firstId, line);
        word = word == null ? stray : word;
      }
    } while (++cell < valuePlaces.length && !cells.recordEnded);
    String label = plain < cell && dialect.mayCloseWithTotal() ? cells.summaryLabel(from) : null;
    if (plain == columnCount && cells.recordEnded && cells.bytes[from] != '#' && label == null) {
      return true;
    }
    boolean isRow = settle(from, start, cell, line, word, label);
    if (!isRow) {
      ids.subList(firstId, ids.size()).clear();
    }
    return isRow;
  }

  /// The hot loop: takes bare numbers for as long as another cell follows. Returns that cell.
  private int scanRun(int first, int start) {
    byte[] bytes = cells.bytes;
    byte delimiter = cells.delimiter;
    int at = cells.position;
    int cell = first;
    for (; bareMarks[cell] != 0; cell++) {
      int end = scanner.scan(bytes, at, bareMarks[cell]);
      if (end == NumberScanner.NONE || bytes[end] != delimiter || bytes[end + 1] <= ' ') {
        break;
      }
      values[start + valuePlaces[cell]] = scanner.value();
      at = end + 1;
    }
    cells.position = at;
    return cell;
  }

  /// Takes a cell that is a plain number, perhaps in quotes.
  private boolean scanPlain(byte mark) {
    byte[] bytes = cells.bytes;
    int from = cells.pastPadding(cells.position);
    boolean quoted = bytes[from] == '"';
    if (mark == DecimalMarks.UNSEEN || (mark == cells.delimiter && !quoted)) {
      return false;
    }
    int end = scanner.scan(bytes, quoted ? from + 1 : from, mark);
    return end != NumberScanner.NONE
        && (quoted ? bytes[end] == '"' && cells.finishAt(end + 1) : cells.finishAt(end));
  }

  /// Takes the cell that holds the whole row. Returns a description of it if it is not a list.
  private @Nullable String parseList(int cell, int start, int line) {
    PrintedList list = cells.list;
    boolean found = cells.advanceOverList();
    if (found && list.isElided) {
      fault = elided(dialect.names().get(cell), line);
    } else if (found && list.length == columnCount) {
      System.arraycopy(list.values, 0, values, start, columnCount);
      return null;
    }
    Arrays.fill(values, start, start + columnCount, MISSING);
    if (found) {
      if (list.length > 0) {
        flaws.add(LineFlaws.Flaw.LENGTH, line, () -> LineFlaws.lengths(list.length, columnCount));
      }
      return null;
    }
    cells.advance();
    String text = cells.text();
    return DecimalMarks.read(text, '.').stream().anyMatch(Double::isNaN) ? null : stray(text, cell);
  }

  /// Describes a cell that is not a number, unless it says that it has no value.
  private @Nullable String stray(String text, int cell) {
    return dialect.syntax().missing().covers(text)
        ? null
        : Quoted.of(text) + " in " + Quoted.of(dialect.names().get(cell));
  }

  /// Takes any cell. Returns a description of it if it is a word among numbers.
  private @Nullable String parseCell(int cell, int start, int firstId, int line) {
    cells.advance();
    int place = valuePlaces[cell];
    if (place == UNUSED && idPlaces[cell] == UNUSED) {
      if (!cells.isEmpty()
          && dialect.empty().get(cell)
          && !dialect.syntax().missing().covers(cells.text())) {
        flaws.add(LineFlaws.Flaw.LATE, line, () -> Quoted.of(dialect.names().get(cell)));
      }
      return null;
    }
    String text = cells.text();
    if (idPlaces[cell] != UNUSED) {
      ids.set(firstId + idPlaces[cell], text);
    }
    if (place == UNUSED) {
      return null;
    }
    OptionalDouble number = DecimalMarks.read(text, (char) dialect.marks()[cell]);
    values[start + place] = number.orElse(MISSING);
    return number.isPresent() ? null : stray(text, cell);
  }

  /// Finishes a record that is not all plain numbers, of which `count` cells are read.
  private boolean settle(
      int from, int start, int count, int line, @Nullable String word, @Nullable String label) {
    boolean isLong = false;
    while (!cells.recordEnded) {
      cells.advance();
      isLong |= !cells.isEmpty();
    }
    for (int cell = count; cell < cellsNeeded; cell++) {
      if (valuePlaces[cell] != UNUSED) {
        int place = start + valuePlaces[cell];
        Arrays.fill(values, place, place + (isList ? columnCount : 1), MISSING);
      }
    }
    boolean hasNumber = false;
    for (int i = start; i < start + columnCount && !hasNumber; i++) {
      hasNumber = !Double.isNaN(values[i]);
    }
    boolean isShort = count < cellsNeeded;
    if (cells.bytes[from] == '#'
        && (cells.bytes[from + 1] == ' ' || isShort || isLong)
        && !(hasNumber && !isShort && !isLong && word == null)) {
      return false;
    }
    if (!hasNumber && word == null && isBlank(from)) {
      if (count > 1) {
        flaws.add(LineFlaws.Flaw.BLANK, line, () -> "");
      }
      return false;
    }
    if (!hasNumber && isShort && (word != null || count == 1)) {
      flaws.add(LineFlaws.Flaw.NOTE, line, () -> "");
      return false;
    }
    LineFlaws odd = label != null && hasNumber ? mayBeSummary(label, line) : flaws;
    if (isLong) {
      Arrays.fill(values, start, start + columnCount, MISSING);
      odd.add(LineFlaws.Flaw.LONG, line, () -> "");
    } else if (isShort) {
      odd.add(LineFlaws.Flaw.SHORT, line, () -> "");
    } else if (word != null) {
      odd.add(LineFlaws.Flaw.WORD, line, () -> word);
    }
    return true;
  }

  /// Whether the last record has only padding and delimiters. Quotes say that a cell is meant.
  private boolean isBlank(int from) {
    for (int at = from; at < cells.position; at++) {
      byte next = cells.bytes[at];
      if (next != cells.delimiter && next != ' ' && next != '\t' && !TextChunk.isLineEnd(next)) {
        return false;
      }
    }
    return true;
  }
}
