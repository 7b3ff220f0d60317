package dev.rowsieve.formats.csv;

import java.util.List;
import java.util.regex.Pattern;

/// Tells running text, in which some delimiter happens to set a number apart, from a table that has
/// titles above it and notes below. Only a sample that is mostly sentences can be prose.
final class Prose {
  private static final Pattern SENTENCE = Pattern.compile("\\p{L}[\\p{L}\\p{P}\\s]{11}");

  /// The lines of notes that may follow a block of numbers, however few its rows.
  private static final int MOST_NOTES = 20;

  private final SampleGrid grid;
  private final int width;

  private Prose(SampleGrid grid) {
    this.grid = grid;
    width = grid.rows.getFirst().width();
  }

  /// `grid` has a number column.
  static boolean fills(SampleGrid grid) {
    return new Prose(grid).isProse();
  }

  private boolean isProse() {
    List<SampleLine> lines = grid.lines;
    long allRows = lines.stream().filter(this::isRow).count();
    if (2 * allRows >= lines.size()) {
      return false;
    }
    List<SampleLine> sentences = lines.stream().filter(this::isSentence).toList();
    if (sentences.size() < 2 || sentences.size() <= allRows) {
      return false;
    }
    // The table, if there is one, is the longest run of rows.
    int end = 0;
    int rows = 0;
    for (int i = 0, run = 0; i < lines.size(); i++) {
      run = isRow(lines.get(i)) ? run + 1 : 0;
      end = run > rows ? i + 1 : end;
      rows = Math.max(rows, run);
    }
    if (rows == 0) {
      return true;
    }
    SampleLine first = lines.get(end - rows);
    long notes = sentences.stream().filter(line -> line.start() > first.start()).count();
    boolean hasHeader =
        end > rows
            && lines.get(end - rows - 1).width() == width
            && lines.get(end - rows - 1).number() + 1 == first.number();
    boolean isNumbers = first.count(SampleLine.NUMBER) > first.count(SampleLine.WORD);
    if (isExport()) {
      boolean isScattered = 2L * rows <= allRows && notes > Math.max(allRows, MOST_NOTES);
      boolean isLone = rows == 1 && !isNumbers && notes > 0 && sentences.size() > MOST_NOTES;
      return isScattered
          || isLone
          || (!hasHeader && (isNumbers ? rows == 1 && notes > 0 : rows < 3));
    }
    if (isNumbers && (width > 1 || rows > 1)) {
      return notes > Math.max(rows, rows > 1 ? MOST_NOTES : 1);
    }
    return notes >= rows || (rows < 3 && !(hasHeader && notes == 0));
  }

  /// Whether the cells are parted as programs do it. Blanks and bars also lay out documents.
  private boolean isExport() {
    return width > 1 && grid.delimiter != CellScanner.BLANKS && grid.delimiter != '|';
  }

  private boolean isRow(SampleLine line) {
    int values = line.count(SampleLine.NUMBER | SampleLine.MISSING, grid.numeric);
    return line.width() == width && (values > 0 || (isExport() && !grid.isWordy(line)));
  }

  private boolean isSentence(SampleLine line) {
    if (isRow(line) || line.count(SampleLine.NUMBER) > line.count(SampleLine.WORD)) {
      return false;
    }
    String text = String.join(" ", grid.texts(line));
    return !text.startsWith("#") && SENTENCE.matcher(text).find();
  }
}
