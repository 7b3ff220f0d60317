package dev.rowsieve.formats.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.text.FormattedNumbers;
import dev.rowsieve.formats.text.NumberScanner;
import dev.rowsieve.formats.text.TextChunk;
import java.util.Arrays;

/// Reads a list of numbers as programs print it into a cell. Lists of lists are flattened. For one
/// thread.
///
/// ```text
/// JSON, Python, pgvector   [1.5, 2]   (1.5, 2)   ['1.5', '2']   [np.float32(1.5), np.float32(2.0)]
/// NumPy, PyTorch           [1.5 2. ]   array([1.5, 2. ], dtype=float32)   tensor([1.5, 2.])
/// PostgreSQL, R            {1.5,NULL}   c(1.5, 2)
/// sparse                   {1:1.5,3:2}/4 in pgvector, from 1   (4,[0,2],[1.5,2.0]) in Spark
/// joined                   1.5,2,3,4   1.5 2 3 4
/// ```
final class PrintedList {
  /// What a scan returns if no list starts there.
  static final int NONE = NumberScanner.NONE;

  private static final int DEEPEST = 8;
  private static final int LONGEST_WORD = 32;
  private static final int LONGEST_KEYWORDS = 200;
  private static final int LONGEST_SPARSE = 1 << 21;

  /// Fewer joined numbers could as well be a date or one number with its digits in groups.
  private static final int SHORTEST_JOINED = 4;

  private final NumberScanner scanner = new NumberScanner();
  private final MissingValues missing;

  // What the last scan found: the first `length` values, and the line ends among them.
  double[] values = new double[16];
  int length;
  int lineEnds;

  /// Whether `...` stands for values that were not printed.
  boolean isElided;

  private byte[] bytes = new byte[0];
  private int limit;
  private boolean isQuoted;

  PrintedList(MissingValues missing) {
    this.missing = missing;
  }

  /// Reads the list in brackets at `from`, and returns the position after it. Outside quotes, it
  /// may go on in the next line only as [#continuesList] says.
  int scan(TextChunk chunk, int from, boolean inQuotes) {
    begin(chunk, inQuotes);
    int end = list(from, 0);
    if (end != NONE || (bytes[from] != '{' && bytes[from] != '(')) {
      return end;
    }
    begin(chunk, inQuotes);
    return bytes[from] == '{' ? pgvectorSparse(from) : sparkSparse(from);
  }

  /// Reads numbers that have no brackets, of which one at least has a decimal point. Outside
  /// quotes, they must be parted by commas alone.
  int scanJoined(TextChunk chunk, int from, boolean inQuotes) {
    begin(chunk, inQuotes);
    boolean hasPoint = false;
    byte separator = 0;
    int end = number(from);
    for (int at = from; end != NONE; end = number(at)) {
      for (; !hasPoint && at < end; at++) {
        hasPoint = bytes[at] == '.';
      }
      separator = separator == 0 ? bytes[end] : separator;
      if (bytes[end] != separator || !(separator == ',' || (separator == ' ' && inQuotes))) {
        return hasPoint && length >= SHORTEST_JOINED ? end : NONE;
      }
      at = bytes[end + 1] == ' ' ? end + 2 : end + 1;
    }
    return NONE;
  }

  /// Whether a line that starts with this byte can be the rest of a list that has no quotes.
  static boolean continuesList(byte first) {
    return first == ' ' || first == ']';
  }

  private void begin(TextChunk chunk, boolean inQuotes) {
    bytes = chunk.bytes();
    limit = chunk.length();
    isQuoted = inQuotes;
    length = 0;
    lineEnds = 0;
    isElided = false;
  }

  private int list(int from, int depth) {
    int open = pastName(from);
    byte closer = closerOf(bytes[open]);
    if (closer == 0 || depth == DEEPEST) {
      return NONE;
    }
    if (open == from || (open == from + 1 && bytes[from] == 'c' && closer == ')')) {
      return items(open + 1, closer, depth);
    }
    if (closer == ')') {
      return bytes[open + 1] == '[' ? pastKeywords(list(open + 1, depth + 1)) : NONE;
    }
    return word(from, open).equalsIgnoreCase("array") ? items(open + 1, closer, depth) : NONE;
  }

  private static byte closerOf(byte opener) {
    return (byte) (opener == '[' ? ']' : opener == '{' ? '}' : opener == '(' ? ')' : 0);
  }

  /// The items of one list are all numbers or all lists, and have commas between all or none.
  private int items(int from, byte closer, int depth) {
    int count = 0;
    int lists = 0;
    int commas = 0;
    int at = pastBlanks(from);
    while (bytes[at] != closer) {
      int end = bytes[at] == '\'' || bytes[at] == '"' ? numberInQuotes(at) : number(at);
      if (end == NONE && isEllipsis(at)) {
        end = at;
      } else if (end == NONE) {
        end = list(at, depth + 1);
        lists++;
      }
      if (end == NONE) {
        return NONE;
      }
      if (isEllipsis(end)) {
        isElided = true;
        end += bytes[end] == '.' ? 3 : "\u2026".getBytes(UTF_8).length;
        // A display that cuts a cell short also drops its closing bracket.
        if (bytes[end] != ',' && bytes[end] != ' ' && bytes[end] != closer && !wraps(end)) {
          return end;
        }
      }
      count++;
      at = pastBlanks(end);
      if (bytes[at] == ',') {
        commas++;
        at = pastBlanks(at + 1);
      } else if (at == end && bytes[at] != closer) {
        return NONE;
      }
    }
    boolean isEven = (lists == 0 || lists == count) && (commas == 0 || commas >= count - 1);
    return isEven || isElided ? at + 1 : NONE;
  }

  private boolean isEllipsis(int at) {
    return bytes[at] == '.'
        ? bytes[at + 1] == '.' && bytes[at + 2] == '.'
        : bytes[at] == (byte) 0xE2 && bytes[at + 1] == (byte) 0x80 && bytes[at + 2] == (byte) 0xA6;
  }

  /// Adds a number, a word such as `nan` or `NULL`, or one of them in a call such as `float32(1)`.
  private int number(int from) {
    int end = scanner.scan(bytes, from, (byte) '.');
    if (end != NONE) {
      add(scanner.value());
      return end;
    }
    end = pastName(bytes[from] == '-' || bytes[from] == '+' ? from + 1 : from);
    if (bytes[end] != '(') {
      return end > from && addWord(word(from, end)) ? end : NONE;
    }
    if (end == from) {
      return NONE;
    }
    int before = length;
    int close = bytes[pastName(end + 1)] == '(' ? NONE : number(end + 1);
    if (close != NONE && bytes[close] == ')') {
      return close + 1;
    }
    length = before;
    return NONE;
  }

  /// Adds a number that was printed as a string. A cell in quotes has its own quotes doubled.
  private int numberInQuotes(int from) {
    int marks = isQuoted && bytes[from] == '"' ? 2 : 1;
    int end = bytes[from + marks - 1] == bytes[from] ? number(from + marks) : NONE;
    return end != NONE && bytes[end] == bytes[from] && bytes[end + marks - 1] == bytes[from]
        ? end + marks
        : NONE;
  }

  private boolean addWord(String word) {
    if (missing.covers(word)) {
      add(MissingValues.MARK);
      return true;
    }
    int before = length;
    FormattedNumbers.number(word, '.').ifPresent(this::add);
    return length > before;
  }

  private void add(double value) {
    if (length == values.length) {
      values = Arrays.copyOf(values, 2 * length);
    }
    values[length++] = value;
  }

  /// Steps over the rest of a call, such as `, dtype=float32)`.
  private int pastKeywords(int from) {
    if (from == NONE || (bytes[from] != ',' && bytes[from] != ')')) {
      return isElided ? from : NONE;
    }
    int open = 1;
    for (int at = from; at < from + LONGEST_KEYWORDS; at = pastBlanks(at + 1)) {
      open += bytes[at] == '(' ? 1 : bytes[at] == ')' ? -1 : 0;
      if (open == 0) {
        return at + 1;
      }
      if (bytes[at] == '"' || bytes[at] == '[' || TextChunk.isLineEnd(bytes[at])) {
        break;
      }
    }
    return NONE;
  }

  private int pgvectorSparse(int from) {
    int at = from + 1;
    while (bytes[at] != '}') {
      at = expect(number(at), ':');
      at = at == NONE ? NONE : number(at);
      if (at == NONE || (bytes[at] != ',' && bytes[at] != '}')) {
        return NONE;
      }
      at += bytes[at] == ',' ? 1 : 0;
    }
    int end = bytes[at + 1] == '/' ? number(at + 2) : NONE;
    return end != NONE && scatter(values[length - 1], 0, 1, 2, 1) ? end : NONE;
  }

  private int sparkSparse(int from) {
    int at = expect(number(from + 1), ',');
    at = at == NONE ? NONE : expect(list(at, 1), ',');
    int count = length - 1;
    at = at == NONE ? NONE : list(at, 1);
    boolean isWhole = at != NONE && bytes[at] == ')' && length == 2 * count + 1;
    return isWhole && scatter(values[0], 1, 1 + count, 1, 0) ? at + 1 : NONE;
  }

  private int expect(int at, char mark) {
    return at != NONE && bytes[at] == mark ? pastBlanks(at + 1) : NONE;
  }

  /// Replaces what was read, a size and pairs of an index and a value, with the dense vector.
  private boolean scatter(double size, int firstIndex, int firstValue, int step, int base) {
    if (!(size >= 1 && size <= LONGEST_SPARSE)) {
      return false;
    }
    double[] dense = new double[(int) size];
    for (int i = 0; i < length / 2; i++) {
      double index = values[firstIndex + i * step] - base;
      if (!(index >= 0 && index < dense.length && index == Math.rint(index))) {
        return false;
      }
      dense[(int) index] = values[firstValue + i * step];
    }
    values = dense;
    length = dense.length;
    return true;
  }

  private int pastBlanks(int from) {
    int at = from;
    while (bytes[at] == ' ' || wraps(at)) {
      lineEnds += bytes[at] == ' ' ? 0 : 1;
      at = bytes[at] == ' ' ? at + 1 : TextChunk.pastLineEnd(bytes, at);
    }
    return at;
  }

  /// Whether a line ends at `at`, and the list may go on in the next.
  private boolean wraps(int at) {
    if (!TextChunk.isLineEnd(bytes[at])) {
      return false;
    }
    int next = TextChunk.pastLineEnd(bytes, at);
    return next < limit && (isQuoted || continuesList(bytes[next]));
  }

  /// Steps over a name such as `np.float32`, if one starts at `from`.
  private int pastName(int from) {
    int at = from;
    while (at < from + LONGEST_WORD
        && ((char) ((bytes[at] | 0x20) - 'a') < 26
            || (at > from && (NumberScanner.isDigit(bytes[at]) || bytes[at] == '.')))) {
      at++;
    }
    return at;
  }

  private String word(int from, int end) {
    return new String(bytes, from, end - from, ISO_8859_1);
  }
}
