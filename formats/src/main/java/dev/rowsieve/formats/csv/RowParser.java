package dev.rowsieve.formats.csv;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.io.Pipeline;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.Chunk;
import dev.rowsieve.formats.text.Chunks;
import dev.rowsieve.formats.text.NumberScanner;
import dev.rowsieve.formats.text.Spellings;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/// Turns the records of one chunk after another into rows.
final class RowParser implements Pipeline.Stage {
  /// A chunk of very short lines is parsed in several goes, so that its rows take no more.
  static final int MOST_VALUES = 1 << 18;

  private static final int UNUSED = -1;
  private static final double MISSING = missing();

  /// The rows of the last go, one after another.
  double[] values = new double[0];

  int rowCount;
  final List<@Nullable String> ids = new ArrayList<>();

  /// Of this chunk, whose first line is 0.
  Flaws flaws = new Flaws();

  /// The line on which a quote is opened and not properly closed, or -1.
  int strayQuoteLine = -1;

  private final Dialect dialect;
  private final Chunks chunks;
  private final Chunk chunk = new Chunk();
  private final NumberScanner scanner = new NumberScanner();
  private final int columnCount;
  private final int idCount;

  /// For each cell of a record, its column in the matrix and among the ids.
  private final int[] valuePlaces;

  private final int[] idPlaces;

  /// The decimal mark of each cell that [#scanRun] may take; otherwise 0.
  private final byte[] bareMarks;

  private final int cellsNeeded;
  private Cells cells;

  RowParser(Dialect dialect, Chunks chunks) {
    this.dialect = dialect;
    this.chunks = chunks;
    columnCount = dialect.choice().values().size();
    idCount = dialect.choice().ids().size();
    valuePlaces = places(dialect.choice().values());
    idPlaces = places(dialect.choice().ids());
    bareMarks = dialect.marks().clone();
    for (int cell = 0; cell < bareMarks.length; cell++) {
      if (cell == bareMarks.length - 1
          || idPlaces[cell] != UNUSED
          || bareMarks[cell] == DecimalMarks.UNSEEN
          || bareMarks[cell] == dialect.delimiter()) {
        bareMarks[cell] = 0;
      }
    }
    cellsNeeded = Collections.max(dialect.choice().values()) + 1;
    cells = new Cells(chunk, dialect.delimiter());
  }

  private static double missing() {
    double[] one = new double[1];
    Precision.FLOAT64.setMissing(MemorySegment.ofArray(one), 0);
    return one[0];
  }

  private int[] places(List<Integer> chosen) {
    int[] places = new int[dialect.width()];
    Arrays.fill(places, UNUSED);
    for (int i = 0; i < chosen.size(); i++) {
      places[chosen.get(i)] = i;
    }
    return places;
  }

  @Override
  public boolean load() {
    boolean loaded = chunks.next(chunk);
    cells = new Cells(chunk, dialect.delimiter());
    flaws = new Flaws();
    return loaded;
  }

  /// Parses the next rows of the chunk.
  @Override
  public void decode() {
    rowCount = 0;
    ids.clear();
    while (hasMore() && (rowCount == 0 || (rowCount + 1L) * columnCount <= MOST_VALUES)) {
      int start = rowCount * columnCount;
      if (values.length < start + columnCount) {
        values =
            Arrays.copyOf(values, Math.max(start + columnCount, Math.min(2 * start, MOST_VALUES)));
      }
      int line = cells.lines;
      rowCount += parseRecord(start, line) ? 1 : 0;
      strayQuoteLine = cells.strayQuote ? line : -1;
    }
  }

  boolean hasMore() {
    return cells.hasMore() && strayQuoteLine < 0;
  }

  int lineCount() {
    return cells.lines;
  }

  /// False if the record is no row.
  private boolean parseRecord(int start, int line) {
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
      if (place != UNUSED && idPlaces[cell] == UNUSED && scanPlain(dialect.marks()[cell])) {
        values[start + place] = scanner.value();
        plain++;
      } else {
        String stray = parseCell(cell, start, firstId, line);
        word = word == null ? stray : word;
      }
    } while (++cell < valuePlaces.length && !cells.recordEnded);
    if (plain == columnCount && cells.recordEnded && cells.bytes[from] != '#') {
      return true;
    }
    boolean isRow = settle(from, start, cell, line, word);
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

  /// Takes any cell. Returns a description of it if it is a word among numbers.
  private @Nullable String parseCell(int cell, int start, int firstId, int line) {
    cells.advance();
    int place = valuePlaces[cell];
    if (place == UNUSED && idPlaces[cell] == UNUSED) {
      if (!cells.isEmpty() && dialect.empty().get(cell) && !Spellings.isMissing(cells.text())) {
        flaws.add(Flaws.Kind.LATE, line, () -> Quoted.of(dialect.names().get(cell)));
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
    return number.isPresent() || Spellings.isMissing(text)
        ? null
        : Quoted.of(text) + " in " + Quoted.of(dialect.names().get(cell));
  }

  /// Finishes a record that is not all plain numbers, of which `count` cells are read.
  private boolean settle(int from, int start, int count, int line, @Nullable String word) {
    boolean isLong = false;
    while (!cells.recordEnded) {
      cells.advance();
      isLong |= !cells.isEmpty();
    }
    for (int cell = count; cell < cellsNeeded; cell++) {
      if (valuePlaces[cell] != UNUSED) {
        values[start + valuePlaces[cell]] = MISSING;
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
        flaws.add(Flaws.Kind.BLANK, line, () -> "");
      }
      return false;
    }
    if (!hasNumber && isShort && (word != null || count == 1)) {
      flaws.add(Flaws.Kind.NOTE, line, () -> "");
      return false;
    }
    if (isLong) {
      Arrays.fill(values, start, start + columnCount, MISSING);
      flaws.add(Flaws.Kind.LONG, line, () -> "");
    } else if (isShort) {
      flaws.add(Flaws.Kind.SHORT, line, () -> "");
    } else if (word != null) {
      flaws.add(Flaws.Kind.WORD, line, () -> word);
    }
    return true;
  }

  /// Whether the last record has only padding and delimiters. Quotes say that a cell is meant.
  private boolean isBlank(int from) {
    for (int at = from; at < cells.position; at++) {
      byte next = cells.bytes[at];
      if (next != cells.delimiter && next != ' ' && next != '\t' && !Chunk.isLineEnd(next)) {
        return false;
      }
    }
    return true;
  }
}
