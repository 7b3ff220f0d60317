package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.text.ClosingRows;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.NumberScanner;
import dev.rowsieve.formats.text.TextChunk;
import dev.rowsieve.formats.text.TextChunker;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/// Steps through the cells of a [TextChunk]. A quote opens a cell only at its start, and is doubled
/// inside it, as in RFC 4180.
final class CellScanner {
  /// As a delimiter, any run of spaces and tabs.
  static final byte BLANKS = ' ';

  private static final byte QUOTE = '"';
  private static final int LABEL_LEAD = 10;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  final byte[] bytes;
  final byte delimiter;

  /// Where the next cell starts.
  int position;

  /// The line ends that have been passed.
  int lines;

  /// Whether the last cell ended its record.
  boolean recordEnded;

  /// Whether the last cell began with a quote.
  boolean quoted;

  /// Whether a quote ran over the end of its line, and was not closed at the end of a cell.
  boolean strayQuote;

  /// Reads the lists in cells.
  final PrintedList list;

  /// Whether the last cell was a list in brackets with no quotes around it.
  boolean bareList;

  private final TextChunk chunk;
  private final boolean seesBareLists;
  private final int length;
  private int start;
  private int end;

  CellScanner(TextChunk chunk, CellSyntax syntax) {
    this.chunk = chunk;
    seesBareLists = syntax.bareLists() != CellSyntax.BareLists.NONE;
    list = new PrintedList(syntax.missing());
    bytes = chunk.bytes();
    length = chunk.length();
    delimiter = syntax.delimiter();
  }

  boolean hasMore() {
    return position < length;
  }

  /// Steps over one cell and what ends it.
  void advance() {
    start = pastPadding(position);
    quoted = bytes[start] == QUOTE;
    bareList = !quoted && seesBareLists && takeList(false);
    if (bareList) {
      return;
    }
    int linesBefore = lines;
    int at = quoted ? pastQuotes(start + 1) : start;
    strayQuote |= lines > linesBefore && !endsCell(bytes[pastPadding(at)]) && !endsCell(bytes[at]);
    while (!endsCell(bytes[at])) {
      at++;
    }
    end = at;
    finishAt(at);
  }

  /// Steps over the next cell if it is a list, which [#list] then holds.
  boolean advanceOverList() {
    start = pastPadding(position);
    quoted = bytes[start] == QUOTE;
    bareList = !quoted && takeList(false);
    // Joined numbers that make a whole line, or that no tab sets apart, are cells of their own.
    boolean startsLine = start == 0 || TextChunk.isLineEnd(bytes[start - 1]);
    return bareList
        || (quoted && (takeList(false) || takeList(true)))
        || (!quoted && delimiter == '\t' && (!startsLine || hasTabAhead()) && takeList(true));
  }

  private boolean hasTabAhead() {
    int at = start;
    while (!endsCell(bytes[at])) {
      at++;
    }
    return bytes[at] == '\t';
  }

  private boolean takeList(boolean isJoined) {
    int from = quoted ? start + 1 : start;
    int at = isJoined ? list.scanJoined(chunk, from, quoted) : list.scan(chunk, from, quoted);
    if (at == PrintedList.NONE || (quoted && bytes[at++] != QUOTE)) {
      return false;
    }
    // Outside quotes, (1,5) is as likely two cells of text, or a negative number.
    if (!quoted && bytes[from] == '(' && list.length < 3) {
      return false;
    }
    if (!finishAt(at) && !finishAt(pastPadding(at))) {
      return false;
    }
    end = at;
    lines += list.lineEnds;
    return true;
  }

  /// The first word of the record at `from` if it is a label such as `Total`, and otherwise null. A
  /// short index or empty cells may come before it.
  @Nullable String summaryLabel(int from) {
    int first = from;
    while (first < from + LABEL_LEAD
        && (bytes[first] == delimiter
            || bytes[first] == QUOTE
            || bytes[first] == ' '
            || NumberScanner.isDigit(bytes[first]))) {
      first++;
    }
    int last = first;
    while (last <= first + ClosingRows.LONGEST_LABEL
        && ((char) ((bytes[last] | 0x20) - 'a') < 26
            || (bytes[last] == ' ' && delimiter != BLANKS))) {
      last++;
    }
    boolean isCell =
        last > first
            && (first == from || !NumberScanner.isDigit(bytes[first - 1]))
            && (endsCell(bytes[last]) || bytes[last] == QUOTE || bytes[last] == ':');
    while (last > first && bytes[last - 1] == ' ') {
      last--;
    }
    return isCell && ClosingRows.isLabel(bytes, first, last - first)
        ? Encodings.text(bytes, first, last - first)
        : null;
  }

  /// Steps over the delimiter or line end at `at`, if that is what is there.
  boolean finishAt(int at) {
    int next = at;
    if (bytes[at] == delimiter && delimiter != BLANKS) {
      position = at + 1;
      recordEnded = false;
      return true;
    }
    if (delimiter == BLANKS) {
      next = pastPadding(at);
    }
    recordEnded = TextChunk.isLineEnd(bytes[next]);
    if (recordEnded) {
      position = TextChunk.pastLineEnd(bytes, next);
      lines++;
    } else if (next > at) {
      position = next;
    }
    return recordEnded || next > at;
  }

  int pastPadding(int from) {
    int at = from;
    while (bytes[at] == ' ' || (bytes[at] == '\t' && delimiter != '\t')) {
      at++;
    }
    return at;
  }

  private boolean endsCell(byte next) {
    return next == delimiter || TextChunk.isLineEnd(next) || (next == '\t' && delimiter == BLANKS);
  }

  private int pastQuotes(int from) {
    for (int at = from; at < length - 1; at++) {
      if (bytes[at] == QUOTE && bytes[++at] != QUOTE) {
        return at;
      }
      lines += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
    }
    strayQuote = true;
    return length - 1;
  }

  /// Where the last cell starts, after any padding.
  int start() {
    return start;
  }

  /// Where the last cell ends, with any padding.
  int end() {
    return end;
  }

  /// As [#end], without the padding.
  int trimmedEnd() {
    int at = end;
    while (at > start && (bytes[at - 1] == ' ' || bytes[at - 1] == '\t')) {
      at--;
    }
    return at;
  }

  /// Whether the last cell has no characters.
  boolean isEmpty() {
    return end == start || (quoted && end == start + 2);
  }

  /// The last cell, without its quotes, or else without spaces around it.
  String text() {
    String text = Encodings.text(bytes, start, end - start).strip();
    return quoted && text.length() > 1 && text.endsWith("\"")
        ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
        : text;
  }

  /// Cuts text at line ends that are outside quotes, as [#advance] sees them.
  static TextChunker.Cutter cutter(CellSyntax syntax) {
    TextChunker.Cutter outsideQuotes = cutter(syntax.delimiter());
    if (syntax.bareLists() != CellSyntax.BareLists.WRAPPED) {
      return outsideQuotes;
    }
    // Only the start of the next line tells that a list has ended.
    return (bytes, end) -> {
      int last = end;
      do {
        last = TextChunk.lastLineEnd(bytes, 0, last - 2);
      } while (last > 0 && PrintedList.continuesList(bytes[last]));
      return last == 0 ? 0 : outsideQuotes.lastEnd(bytes, last);
    };
  }

  private static TextChunker.Cutter cutter(byte delimiter) {
    return (bytes, end) -> {
      int cut = 0;
      int outside = 0;
      for (int at = nextQuote(bytes, 0, end); at < end; at = nextQuote(bytes, at + 1, end)) {
        if (opensCell(bytes, at, delimiter)) {
          cut = Math.max(cut, TextChunk.lastLineEnd(bytes, outside, at));
          at = nextQuote(bytes, at + 1, end);
          while (at < end && bytes[at + 1] == QUOTE) {
            at = nextQuote(bytes, at + 2, end);
          }
          outside = at;
        }
      }
      return Math.max(cut, TextChunk.lastLineEnd(bytes, outside, end));
    };
  }

  private static boolean opensCell(byte[] bytes, int quote, byte delimiter) {
    int at = quote - 1;
    while (at >= 0 && (bytes[at] == ' ' || (bytes[at] == '\t' && delimiter != '\t'))) {
      at--;
    }
    return at < 0
        || TextChunk.isLineEnd(bytes[at])
        || (delimiter == BLANKS ? at < quote - 1 : bytes[at] == delimiter);
  }

  private static int nextQuote(byte[] bytes, int from, int end) {
    int at = from;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      // A quote becomes a zero byte, which alone borrows from a clear top bit.
      long word = (long) WORD.get(bytes, at) ^ 0x2222222222222222L;
      if (((word - 0x0101010101010101L) & ~word & 0x8080808080808080L) != 0) {
        break;
      }
    }
    while (at < end && bytes[at] != QUOTE) {
      at++;
    }
    return Math.min(at, end);
  }
}
