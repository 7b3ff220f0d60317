package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.text.Chunk;
import dev.rowsieve.formats.text.Chunks;
import dev.rowsieve.formats.text.Encodings;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// Steps through the cells of a [Chunk]. A quote opens a cell only at its start, and is doubled
/// inside it, as in RFC 4180.
final class Cells {
  /// As a delimiter, any run of spaces and tabs.
  static final byte BLANKS = ' ';

  private static final byte QUOTE = '"';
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

  private final int length;
  private int start;
  private int end;

  Cells(Chunk chunk, byte delimiter) {
    bytes = chunk.bytes();
    length = chunk.length();
    this.delimiter = delimiter;
  }

  boolean hasMore() {
    return position < length;
  }

  /// Steps over one cell and what ends it.
  void advance() {
    start = pastPadding(position);
    quoted = bytes[start] == QUOTE;
    int linesBefore = lines;
    int at = quoted ? pastQuotes(start + 1) : start;
    strayQuote |= lines > linesBefore && !endsCell(bytes[pastPadding(at)]) && !endsCell(bytes[at]);
    while (!endsCell(bytes[at])) {
      at++;
    }
    end = at;
    finishAt(at);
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
    recordEnded = Chunk.isLineEnd(bytes[next]);
    if (recordEnded) {
      position = Chunk.pastLineEnd(bytes, next);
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
    return next == delimiter || Chunk.isLineEnd(next) || (next == '\t' && delimiter == BLANKS);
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
  static Chunks.Cutter cutter(byte delimiter) {
    return (bytes, end) -> {
      int cut = 0;
      int outside = 0;
      for (int at = nextQuote(bytes, 0, end); at < end; at = nextQuote(bytes, at + 1, end)) {
        if (opensCell(bytes, at, delimiter)) {
          cut = Math.max(cut, Chunk.lastLineEnd(bytes, outside, at));
          at = nextQuote(bytes, at + 1, end);
          while (at < end && bytes[at + 1] == QUOTE) {
            at = nextQuote(bytes, at + 2, end);
          }
          outside = at;
        }
      }
      return Math.max(cut, Chunk.lastLineEnd(bytes, outside, end));
    };
  }

  private static boolean opensCell(byte[] bytes, int quote, byte delimiter) {
    int at = quote - 1;
    while (at >= 0 && (bytes[at] == ' ' || (bytes[at] == '\t' && delimiter != '\t'))) {
      at--;
    }
    return at < 0
        || Chunk.isLineEnd(bytes[at])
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
