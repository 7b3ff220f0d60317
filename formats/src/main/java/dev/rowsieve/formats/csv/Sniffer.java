package dev.rowsieve.formats.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.text.Chunk;
import dev.rowsieve.formats.text.Chunks;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Samples the start of a text, and finds the delimiter that makes the most sense of it.
final class Sniffer {
  private static final int SAMPLE_BYTES = 64 << 10;

  /// A sample grows until it has so many lines, or this size and a few.
  private static final int ENOUGH_LINES = 100;

  private static final int ENOUGH_BYTES = 1 << 20;
  private static final int FEW_LINES = 5;

  /// In order of preference. Commas and blanks also occur inside cells.
  private static final byte[] DELIMITERS = {'\t', ';', '|', ',', Cells.BLANKS};

  /// A later delimiter must explain this many times the digits.
  private static final double CLEARLY_BETTER = 1.4;

  /// Excel's way to name the delimiter, in a line of its own.
  private static final Pattern DECLARED =
      Pattern.compile("\"?sep=([\\t -~])\"?[\\r\\n].*", Pattern.DOTALL);

  private Sniffer() {}

  static Grid sample(Origin origin, CsvOptions options) {
    int skip = Objects.requireNonNullElse(options.skip(), 0);
    if (origin.isLive()) {
      return untilFirstRow(origin, skip, options);
    }
    for (int size = SAMPLE_BYTES; ; size *= 4) {
      byte[] head = origin.head(size);
      boolean isLast = head.length < size || size >= Origin.LONGEST_HEAD;
      Chunk sample = Chunk.of(head, head.length < size);
      int start = pastLines(sample, skip);
      if (isLast
          || pastLines(sample, (long) skip + (size < ENOUGH_BYTES ? ENOUGH_LINES : FEW_LINES))
              < sample.length()) {
        if (head.length == size && start == sample.length()) {
          throw Chunks.tooLong(origin);
        }
        Grid grid = split(sample, start, skip + 1, options);
        // A long preamble can fill a small sample.
        if (isLast || size >= ENOUGH_BYTES || 2 * grid.rows.size() > grid.lines.size()) {
          return grid;
        }
      }
    }
  }

  /// Decides by what has arrived with the first row.
  private static Grid untilFirstRow(Origin origin, int skip, CsvOptions options) {
    for (int seen = 0; seen < Origin.LONGEST_HEAD; ) {
      byte[] head = origin.glimpse(seen + 1, Origin.LONGEST_HEAD);
      boolean ended = head.length == seen;
      seen = head.length;
      Chunk sample = Chunk.of(head, ended);
      Grid grid = split(sample, pastLines(sample, skip), skip + 1, options);
      boolean awaitsRow =
          grid.rows.isEmpty()
              || (grid.lines.size() == 1
                  && (Objects.equals(options.header(), true)
                      || Run.of(grid, grid.lines.getFirst()).countsFromZero()));
      if (ended || !awaitsRow || grid.lines.size() > ENOUGH_LINES) {
        return grid;
      }
    }
    throw Chunks.tooLong(origin);
  }

  private static int pastLines(Chunk sample, long count) {
    int at = 0;
    for (long passed = 0; passed < count && at < sample.length(); ) {
      boolean ends = Chunk.isLineEnd(sample.bytes()[at]);
      at = ends ? Chunk.pastLineEnd(sample.bytes(), at) : at + 1;
      passed += ends ? 1 : 0;
    }
    return at;
  }

  private static Grid split(Chunk sample, int start, int firstLine, CsvOptions options) {
    String text = new String(sample.bytes(), start, sample.length() - start, ISO_8859_1);
    Character given = options.delimiter();
    Matcher declared = DECLARED.matcher(text);
    if (start == 0 && declared.matches()) {
      return new Grid(
          sample,
          pastLines(sample, 1),
          2,
          (byte) (given == null ? declared.group(1).charAt(0) : given));
    }
    if (given != null) {
      return new Grid(sample, start, firstLine, (byte) given.charValue());
    }
    boolean commasAreMarks = Objects.equals(options.decimal(), ',') && text.indexOf('"') < 0;
    Grid best = null;
    for (byte delimiter : DELIMITERS) {
      if (text.indexOf(delimiter) >= 0 && !(delimiter == ',' && commasAreMarks)) {
        Grid grid = new Grid(sample, start, firstLine, delimiter);
        boolean splits = !grid.rows.isEmpty() && grid.rows.getFirst().width() > 1;
        if (splits
            && (best == null
                || (double) grid.digitsExplained()
                    > CLEARLY_BETTER * (double) best.digitsExplained())) {
          best = grid;
        }
      }
    }
    if (best != null && best.rows.size() * 2 > best.lines.size()) {
      return best;
    }
    // A delimiter that does not occur leaves one column.
    Grid column = new Grid(sample, start, firstLine, (byte) '\t');
    if (best == null && column.rows.isEmpty() && text.indexOf(',') >= 0) {
      return new Grid(sample, start, firstLine, (byte) ',');
    }
    return best == null || column.digitsExplained() > best.digitsExplained() ? column : best;
  }
}
