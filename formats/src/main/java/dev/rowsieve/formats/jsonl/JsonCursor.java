package dev.rowsieve.formats.jsonl;

import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.NumberScanner;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;

/// Steps through the JSON in the lines of a [dev.rowsieve.formats.text.TextChunk]. Only [#nextLine]
/// passes a line feed, so a broken line cannot harm the next.
///
/// Beyond RFC 8259, it takes Python's `NaN` and `Infinity`, and control characters in strings.
final class JsonCursor {
  static final int DEEPEST = 64;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";
  private static final int SHOWN_BYTES = 200;

  byte[] bytes = new byte[0];
  int position;

  /// What [#takeNumber] last found.
  double number;

  private final NumberScanner scanner = new NumberScanner();
  private int lineStart;

  void start(byte[] text, int at) {
    bytes = text;
    position = at;
    lineStart = at;
  }

  void nextLine() {
    while (bytes[position] != '\n') {
      position++;
    }
    lineStart = ++position;
  }

  /// Passes over blanks, and returns the byte after them.
  byte peek() {
    byte next = bytes[position];
    while (next <= ' ' && (next == ' ' || next == '\t' || next == '\r')) {
      next = bytes[++position];
    }
    return next;
  }

  boolean take(char wanted) {
    boolean found = peek() == wanted;
    position += found ? 1 : 0;
    return found;
  }

  void expect(char wanted) throws BrokenLine {
    if (!take(wanted)) {
      throw broken();
    }
  }

  void expectLineEnd() throws BrokenLine {
    if (peek() != '\n') {
      throw broken();
    }
  }

  /// Opens the object or list that comes next, inside `depth` others. False if it is empty.
  boolean enter(char closer, int depth) throws BrokenLine {
    if (depth >= DEEPEST) {
      throw new BrokenLine("it is nested over " + DEEPEST + " deep");
    }
    expect(closer == '}' ? '{' : '[');
    return !take(closer);
  }

  /// Takes the comma after an item, or else the `closer`.
  boolean hasNext(char closer) throws BrokenLine {
    if (take(',')) {
      return true;
    }
    expect(closer);
    return false;
  }

  /// Whether a list comes next whose first item is an object.
  boolean isAtObjects() {
    int start = position;
    boolean found = take('[') && peek() == '{';
    position = start;
    return found;
  }

  boolean takeNumber() {
    int first = peek() == '-' ? position + 1 : position;
    byte digit = bytes[first];
    if (!NumberScanner.isDigit(digit)) {
      boolean isNan = takeWord("NaN");
      number = isNan ? Double.NaN : (first == position ? 1 : -1) * Double.POSITIVE_INFINITY;
      return isNan || takeWord(first == position ? "Infinity" : "-Infinity");
    }
    int end = scanner.scan(bytes, position, (byte) '.');
    if (end == NumberScanner.NONE
        || bytes[end - 1] == '.'
        || (digit == '0' && NumberScanner.isDigit(bytes[first + 1]))) {
      return false;
    }
    number = scanner.value();
    position = end;
    return true;
  }

  boolean takeNull() {
    return peek() == 'n' && takeWord("null");
  }

  private boolean takeWord(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (bytes[position + i] != word.charAt(i)) {
        return false;
      }
    }
    position += word.length();
    return true;
  }

  /// Takes these very bytes, which hold no line feed.
  boolean takeBytes(byte[] wanted) {
    peek();
    int end = position + wanted.length;
    boolean found =
        end <= bytes.length && Arrays.equals(bytes, position, end, wanted, 0, wanted.length);
    position = found ? end : position;
    return found;
  }

  String string() throws BrokenLine {
    expect('"');
    int start = position;
    passContent();
    String text = Encodings.text(bytes, start, position - 1 - start);
    return text.indexOf('\\') < 0 ? text : unescaped(text);
  }

  /// Checks any value that lies inside `depth` others.
  void skipValue(int depth) throws BrokenLine {
    byte first = peek();
    if (first == '"') {
      position++;
      passContent();
    } else if (first == '{') {
      for (boolean more = enter('}', depth); more; more = hasNext('}')) {
        expect('"');
        passContent();
        expect(':');
        skipValue(depth + 1);
      }
    } else if (first == '[') {
      for (boolean more = enter(']', depth); more; more = hasNext(']')) {
        skipValue(depth + 1);
      }
    } else if (!takeNumber() && !takeNull() && !takeWord("true") && !takeWord("false")) {
      throw broken();
    }
  }

  /// Passes any value. Returns what a string holds, and of all else the start as it is written.
  String text(int depth) throws BrokenLine {
    if (peek() == '"') {
      return string();
    }
    int start = position;
    skipValue(depth);
    return Encodings.text(bytes, start, Math.min(position - start, SHOWN_BYTES));
  }

  /// Goes beyond the closing quote, eight bytes at a time.
  private void passContent() throws BrokenLine {
    while (true) {
      long word = (long) WORD.get(bytes, position);
      long stops = matches(word, '"') | matches(word, '\\') | matches(word, '\n');
      position += Long.numberOfTrailingZeros(stops) / Byte.SIZE;
      if (stops != 0) {
        if (bytes[position] == '\n') {
          throw broken();
        }
        if (bytes[position++] == '"') {
          return;
        }
        passEscape();
      }
    }
  }

  /// The lowest bit that is set lies in the first byte of `word` that is `wanted`.
  private static long matches(long word, char wanted) {
    long zeroed = word ^ (ONES * wanted);
    return (zeroed - ONES) & ~zeroed & (ONES << 7);
  }

  private void passEscape() throws BrokenLine {
    if (bytes[position] == 'u') {
      for (int digit = 0; digit < 4; digit++) {
        if (!HexFormat.isHexDigit(bytes[++position])) {
          throw broken();
        }
      }
    } else if (ESCAPES.indexOf(bytes[position]) < 0) {
      throw broken();
    }
    position++;
  }

  private static String unescaped(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      char next = text.charAt(at++);
      if (next != '\\') {
        plain.append(next);
      } else if (text.charAt(at++) == 'u') {
        plain.append((char) HexFormat.fromHexDigits(text, at, at + 4));
        at += 4;
      } else {
        plain.append(ESCAPED.charAt(ESCAPES.indexOf(text.charAt(at - 1))));
      }
    }
    return plain.toString();
  }

  /// The finding for a line that cannot go on as it does here.
  BrokenLine broken() {
    byte next = bytes[position];
    if (next == '\n') {
      return new BrokenLine("it ends early");
    }
    String shown =
        next > ' ' && next <= '~'
            ? Quoted.of(String.valueOf((char) next))
            : "0x" + HexFormat.of().toHexDigits(next);
    return new BrokenLine(shown + " at byte " + (position - lineStart + 1));
  }
}
