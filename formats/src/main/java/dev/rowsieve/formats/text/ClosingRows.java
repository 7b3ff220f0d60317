package dev.rowsieve.formats.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Orders the parsed rows of a text, and holds back those with a label such as `Total` until it is
/// known whether they close the table. They are rows like any other if an ordinary row follows one,
/// or if a label comes twice.
public final class ClosingRows {
  /// The length of the longest label.
  public static final int LONGEST_LABEL = "grand total".length();

  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grand total", "sum", "summe", "gesamt", "all", "average", "mean");

  /// These are also names, so they close a table only beside one of the totals.
  private static final Set<String> OTHER_FIGURES =
      Set.of("min", "max", "minimum", "maximum", "median", "std", "count");

  private static final String[] LABELS =
      Stream.concat(TOTALS.stream(), OTHER_FIGURES.stream()).toArray(String[]::new);

  /// `count` rows from the start of `values`, and their id cells.
  ///
  /// @param spans as [ChunkParser#spans], counted from the position `origin` of the text
  @SuppressWarnings("ArrayRecordComponent")
  record RowRun(
      double[] values,
      int count,
      List<@Nullable String> ids,
      long origin,
      int[] spans,
      byte[] text) {}

  private record HeldRow(RowRun row, ChunkParser.Summary summary, long chunkLine) {}

  private final LineFlaws flaws;
  private final Deque<RowRun> ready = new ArrayDeque<>();
  private final List<HeldRow> held = new ArrayList<>();
  private boolean labelsAreOrdinary;

  ClosingRows(LineFlaws flaws) {
    this.flaws = flaws;
  }

  /// Whether these ASCII letters and spaces are a label, in either case. Every row with text is
  /// asked about, so it makes no string.
  public static boolean isLabel(byte[] bytes, int start, int length) {
    for (String label : LABELS) {
      int same = 0;
      while (label.length() == length
          && same < length
          && label.charAt(same) == (bytes[start + same] | 0x20)) {
        same++;
      }
      if (same == label.length()) {
        return true;
      }
    }
    return false;
  }

  /// Takes the rows of the parser's last call. Its chunk starts on the line `chunkLine`.
  void add(ChunkParser parser, long chunkLine) {
    ChunkParser.Summary summary = parser.summary;
    int count = parser.rowCount - (summary == null ? 0 : 1);
    int idCount = summary == null ? parser.ids.size() : parser.ids.size() / parser.rowCount * count;
    if (count > 0) {
      release();
      ready.add(
          new RowRun(
              parser.values,
              count,
              parser.ids.subList(0, idCount),
              parser.chunk.start,
              parser.spans,
              parser.chunk.bytes));
    }
    if (summary != null) {
      int width = parser.columnCount;
      int start = parser.spans[2 * count];
      int end = parser.spans[2 * count + 1];
      RowRun row =
          new RowRun(
              Arrays.copyOfRange(parser.values, count * width, (count + 1) * width),
              1,
              new ArrayList<>(parser.ids.subList(idCount, parser.ids.size())),
              parser.chunk.start + start,
              new int[] {0, end - start},
              Arrays.copyOfRange(parser.chunk.bytes, start, end));
      boolean repeats =
          held.stream().anyMatch(other -> other.summary.label().equals(summary.label()));
      held.add(new HeldRow(row, summary, chunkLine));
      if (repeats || labelsAreOrdinary) {
        release();
      }
    }
  }

  /// Drops the held rows at the end of the text, if they sum it up.
  void end() {
    if (held.stream()
        .noneMatch(row -> TOTALS.contains(row.summary.label().toLowerCase(Locale.ROOT)))) {
      release();
    }
    for (HeldRow row : held) {
      flaws.add(
          LineFlaws.Flaw.SUMMARY,
          row.chunkLine + row.summary.line(),
          () -> "'" + row.summary.label() + "'");
    }
  }

  private void release() {
    for (HeldRow row : held) {
      ready.add(row.row);
      flaws.addAll(row.summary.flaws(), row.chunkLine);
      labelsAreOrdinary = true;
    }
    held.clear();
  }

  /// The next rows that are surely rows, or null. They are valid until the parser is called again.
  @Nullable RowRun poll() {
    return ready.poll();
  }
}
