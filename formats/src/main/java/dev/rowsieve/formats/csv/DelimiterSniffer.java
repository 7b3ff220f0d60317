package dev.rowsieve.formats.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.text.TextChunk;
import dev.rowsieve.formats.text.TextChunker;
import dev.rowsieve.formats.text.TextSampler;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Samples the start of a text, and finds the delimiter that makes the most sense of it.
final class DelimiterSniffer {
  private static final int SAMPLE_BYTES = 64 << 10;

  /// A sample is held as it was read, as a chunk, and by a pipe for its rows.
  private static final int SAMPLE_COPIES = 3;

  /// A sample grows until it has enough lines, or until it is large and has at least a few.
  private static final int ENOUGH_LINES = 100;

  private static final int ENOUGH_BYTES = 1 << 20;
  private static final int FEW_LINES = 5;

  /// The delimiters in order of preference. Commas and blanks also occur inside cells.
  private static final byte[] DELIMITERS = {'\t', ';', '|', ',', CellScanner.BLANKS};

  /// A less preferred delimiter wins only if it puts this many times more digits into numbers.
  private static final double CLEARLY_BETTER = 1.4;

  /// Excel's way to name the delimiter, in a line of its own.
  private static final Pattern DECLARED =
      Pattern.compile("\"?sep=([\\t -~])\"?[\\r\\n].*", Pattern.DOTALL);

  private static final int DECLARED_BYTES = 16;

  private DelimiterSniffer() {}

  static SampleGrid sample(ByteSource source, InputOptions input) {
    int skip = Objects.requireNonNullElse(input.csv().skip(), 0);
    TextSampler sampler =
        new TextSampler(
            source,
            input.io().opening(),
            input.wanted().ids().size(),
            SAMPLE_COPIES,
            (long) skip + FEW_LINES + 1,
            DELIMITERS);
    if (source.isLive()) {
      return untilFirstRow(source, sampler, skip, input);
    }
    for (int size = SAMPLE_BYTES; ; size *= TextSampler.GROWTH) {
      byte[] head = sampler.head(size);
      boolean isLast = head.length < size || size >= ByteSource.LONGEST_HEAD;
      TextChunk sample = TextChunk.of(head, head.length < size);
      int start = pastLines(sample, skip);
      if (isLast
          || pastLines(sample, (long) skip + (size < ENOUGH_BYTES ? ENOUGH_LINES : FEW_LINES))
              < sample.length()) {
        if (head.length == size && start == sample.length()) {
          throw TextChunker.tooLong(source);
        }
        SampleGrid grid = split(sample, start, skip + 1, input);
        // A long preamble can fill a small sample, and so can a few cells of many lines.
        if (isLast
            || size >= ENOUGH_BYTES
            || 2 * grid.rows.size() > Math.max(grid.lines.size(), ENOUGH_LINES / 2)) {
          return grid;
        }
      }
    }
  }

  /// Decides by what has arrived with the first row.
  private static SampleGrid untilFirstRow(
      ByteSource source, TextSampler sampler, int skip, InputOptions input) {
    for (int seen = 0; seen < ByteSource.LONGEST_HEAD; ) {
      byte[] head = sampler.glimpse(seen + 1, ByteSource.LONGEST_HEAD);
      boolean ended = head.length == seen;
      seen = head.length;
      TextChunk sample = TextChunk.of(head, ended);
      SampleGrid grid = split(sample, pastLines(sample, skip), skip + 1, input);
      boolean awaitsRow =
          grid.rows.isEmpty()
              || (grid.lines.size() == 1
                  && (Objects.equals(input.csv().header(), true)
                      || NumberSequence.of(grid, grid.lines.getFirst()).countsFromZero()));
      if (ended || !awaitsRow || grid.lines.size() > ENOUGH_LINES) {
        return grid;
      }
    }
    throw TextChunker.tooLong(source);
  }

  private static int pastLines(TextChunk sample, long count) {
    int at = 0;
    for (long passed = 0; passed < count && at < sample.length(); ) {
      boolean ends = TextChunk.isLineEnd(sample.bytes()[at]);
      at = ends ? TextChunk.pastLineEnd(sample.bytes(), at) : at + 1;
      passed += ends ? 1 : 0;
    }
    return at;
  }

  private static boolean holds(TextChunk sample, int start, int wanted) {
    byte[] bytes = sample.bytes();
    for (int at = start; at < sample.length(); at++) {
      if (bytes[at] == wanted) {
        return true;
      }
    }
    return false;
  }

  private static SampleGrid split(TextChunk sample, int start, int firstLine, InputOptions input) {
    String opening =
        new String(
            sample.bytes(), start, Math.min(DECLARED_BYTES, sample.length() - start), ISO_8859_1);
    MissingValues missing = input.missing();
    Character given = input.csv().delimiter();
    Matcher declared = DECLARED.matcher(opening);
    if (start == 0 && declared.matches()) {
      return new SampleGrid(
          sample,
          pastLines(sample, 1),
          2,
          (byte) (given == null ? declared.group(1).charAt(0) : given),
          missing);
    }
    if (given != null) {
      return new SampleGrid(sample, start, firstLine, (byte) given.charValue(), missing);
    }
    boolean commasAreMarks =
        Objects.equals(input.csv().decimal(), ',') && !holds(sample, start, '"');
    SampleGrid best = null;
    for (byte delimiter : DELIMITERS) {
      if (holds(sample, start, delimiter) && !(delimiter == ',' && commasAreMarks)) {
        SampleGrid grid = new SampleGrid(sample, start, firstLine, delimiter, missing);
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
    SampleGrid column = new SampleGrid(sample, start, firstLine, (byte) '\t', missing);
    if (best == null && column.rows.isEmpty() && holds(sample, start, ',')) {
      return new SampleGrid(sample, start, firstLine, (byte) ',', missing);
    }
    return best == null || column.digitsExplained() > best.digitsExplained() ? column : best;
  }
}
