package dev.rowsieve.formats.words;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.ChunkParser;
import dev.rowsieve.formats.text.EditedRecord;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.FormattedNumbers;
import dev.rowsieve.formats.text.LineFlaws;
import dev.rowsieve.formats.text.NumberScanner;
import dev.rowsieve.formats.text.TextChunker;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/// Turns lines of word vectors into rows. Nothing in a token is special, and only LF ends a line.
final class WordVectorParser extends ChunkParser {
  private final NumberScanner scanner = new NumberScanner();
  private final boolean keepsTokens;
  private final MissingValues missing;
  private int position;
  private int lines;

  WordVectorParser(TextChunker chunks, int width, boolean keepsTokens, MissingValues missing) {
    super(chunks, width);
    this.keepsTokens = keepsTokens;
    this.missing = missing;
  }

  @Override
  protected void rewind() {
    position = 0;
    lines = 0;
  }

  @Override
  protected boolean hasRecord() {
    return position < chunk.length();
  }

  @Override
  protected int position() {
    return position;
  }

  @Override
  protected int lineCount() {
    return lines;
  }

  @Override
  protected boolean parseRecord(int start) {
    byte[] bytes = chunk.bytes();
    int from = position;
    int tokenEnd = from;
    while (bytes[tokenEnd] != ' ' && bytes[tokenEnd] != '\n') {
      tokenEnd++;
    }
    int at = tokenEnd;
    int count = 0;
    for (; count < columnCount && bytes[at] == ' '; count++) {
      int end = scanner.scan(bytes, at + 1, (byte) '.');
      if (end == NumberScanner.NONE) {
        break;
      }
      values[start + count] = scanner.value();
      at = end;
    }
    boolean isPlain = count == columnCount;
    for (; bytes[at] != '\n'; at++) {
      isPlain &= bytes[at] == ' ' || bytes[at] == '\r';
    }
    position = at + 1;
    int line = lines++;
    String text = Encodings.text(bytes, from, (isPlain ? tokenEnd : at) - from);
    if (!isPlain && text.isBlank()) {
      return false;
    }
    String token = isPlain ? text : parseOdd(text.stripTrailing(), start, line);
    if (keepsTokens) {
      ids.add(token);
    }
    return true;
  }

  /// Parses a line from its end, and returns the token, which may hold spaces.
  private String parseOdd(String text, int start, int line) {
    List<String> words = List.of(text.split(" ", -1));
    int first = words.size() - columnCount;
    if (hasWrongLength(words, first)) {
      int length = words.size() - 1;
      Arrays.fill(values, start, start + columnCount, MissingValues.MARK);
      flaws.add(LineFlaws.Flaw.LENGTH, line, () -> LineFlaws.lengths(length, columnCount));
      return words.getFirst();
    }
    for (int column = 0; column < columnCount; column++) {
      String word = words.get(first + column);
      OptionalDouble number = FormattedNumbers.number(word, '.');
      values[start + column] = number.orElse(MissingValues.MARK);
      if (number.isEmpty() && !missing.covers(word)) {
        flaws.add(LineFlaws.Flaw.WORD, line, () -> Quoted.of(word));
      }
    }
    return String.join(" ", words.subList(0, first));
  }

  /// Writes new values into a line of `width` values.
  static void edit(EditedRecord record, int width) {
    // Each byte is one character here, so places in the string are places in the record.
    String line = new String(record.text().bytes(), 0, record.text().length(), ISO_8859_1);
    List<String> words = List.of(line.stripTrailing().split(" ", -1));
    int first = words.size() - width;
    if (hasWrongLength(words, first)) {
      return;
    }
    for (int word = 0, start = 0; word < words.size(); word++) {
      int end = start + words.get(word).length();
      String value = record.take(word - first);
      if (value != null) {
        record.replace(start, end, value);
      }
      start = end + 1;
    }
  }

  /// `first` is the word that would be the first value. A word such as 66 can end a token, but one
  /// such as 0.5 is a value too many.
  private static boolean hasWrongLength(List<String> words, int first) {
    return first < 1 || (first > 1 && isFraction(words.get(first - 1)));
  }

  private static boolean isFraction(String word) {
    return FormattedNumbers.number(word, '.').isPresent() && !word.matches("\\d+");
  }
}
