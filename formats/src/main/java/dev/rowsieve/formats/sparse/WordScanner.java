package dev.rowsieve.formats.sparse;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.FormattedNumbers;
import dev.rowsieve.formats.text.NumberScanner;
import dev.rowsieve.formats.text.TextChunk;
import java.util.OptionalDouble;

/// Steps through the words of a [TextChunk], which are parted by spaces and tabs.
final class WordScanner {
  /// What is wrong with the current line.
  static final class BadLine extends Exception {
    private static final long serialVersionUID = 1;

    BadLine(String finding) {
      super(finding, null, false, false);
    }
  }

  private static final int MOST_DIGITS = 18;

  private final byte[] bytes;
  private final int length;
  private final byte comment;
  private final NumberScanner scanner = new NumberScanner();
  private final MissingValues missing;
  private int position;
  private int line;
  private int lineStart;

  /// The character `comment` starts a comment, which runs to the end of its line.
  WordScanner(TextChunk chunk, char comment, MissingValues missing) {
    this.missing = missing;
    bytes = chunk.bytes();
    length = chunk.length();
    this.comment = (byte) comment;
  }

  int position() {
    return position;
  }

  /// The lines that have been passed.
  int line() {
    return line;
  }

  /// Where the current line starts.
  int lineStart() {
    return lineStart;
  }

  /// Moves on to a line with a word. False at the end.
  boolean findLine() {
    while (position < length && !hasWord()) {
      skipLine();
    }
    return position < length;
  }

  boolean hasWord() {
    while (bytes[position] == ' ' || bytes[position] == '\t') {
      position++;
    }
    return !endsWord(bytes[position]);
  }

  void endLine() throws BadLine {
    if (hasWord()) {
      throw new BadLine(Quoted.of(word()) + " is one word too many");
    }
    skipLine();
  }

  void skipLine() {
    while (!TextChunk.isLineEnd(bytes[position])) {
      position++;
    }
    position = TextChunk.pastLineEnd(bytes, position);
    lineStart = position;
    line++;
  }

  private boolean endsWord(byte next) {
    return next == ' ' || next == '\t' || next == comment || TextChunk.isLineEnd(next);
  }

  /// Whether no blank comes before the word at the position.
  boolean isAtLineStart() {
    return position == 0 || TextChunk.isLineEnd(bytes[position - 1]);
  }

  /// Whether the word at the position starts with digits and then `mark`.
  boolean startsWithIndex(char mark) {
    int at = position;
    while (NumberScanner.isDigit(bytes[at])) {
      at++;
    }
    return at > position && bytes[at] == mark;
  }

  String word() {
    int start = position;
    while (!endsWord(bytes[position])) {
      position++;
    }
    return Encodings.text(bytes, start, position - start);
  }

  /// Reads a whole number from `least` to `most` and then `mark`, which is a space if none follows.
  long index(long least, long most, char mark) throws BadLine {
    requireWord();
    int at = position;
    long index = 0;
    for (; NumberScanner.isDigit(bytes[at]) && at - position < MOST_DIGITS; at++) {
      index = 10 * index + (bytes[at] - '0');
    }
    if (at == position
        || index < least
        || index > most
        || (mark == ' ' ? !endsWord(bytes[at]) : bytes[at] != mark)) {
      throw new BadLine(
          Quoted.of(word())
              + (mark == ' ' ? " is not" : " does not start with")
              + " a whole number from "
              + least
              + " to "
              + most);
    }
    position = mark == ' ' ? at : at + 1;
    return index;
  }

  double number() throws BadLine {
    requireWord();
    int end = scanner.scan(bytes, position, (byte) '.');
    if (end != NumberScanner.NONE && endsWord(bytes[end])) {
      position = end;
      return scanner.value();
    }
    String word = word();
    OptionalDouble number =
        word.indexOf(',') < 0 ? FormattedNumbers.number(word, '.') : OptionalDouble.empty();
    if (number.isEmpty() && missing.names(word)) {
      return MissingValues.MARK;
    }
    return number.orElseThrow(() -> new BadLine(Quoted.of(word) + " is not a number"));
  }

  private void requireWord() throws BadLine {
    if (!hasWord()) {
      throw new BadLine("a number is lacking");
    }
  }
}
