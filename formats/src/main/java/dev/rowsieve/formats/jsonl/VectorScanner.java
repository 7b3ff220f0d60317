package dev.rowsieve.formats.jsonl;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.text.FormattedNumbers;
import dev.rowsieve.formats.text.NumberScanner;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/// Reads a list, and any lists inside it, as one vector. The fields describe the last one read.
final class VectorScanner {
  private static final int UNSEEN = -1;

  /// Its values, including those for which there was no room.
  int length;

  /// The values that are no number, and do not say that they are missing.
  int wordCount;

  @Nullable String firstWord;

  /// The values that are numbers inside strings.
  int quotedCount;

  /// Whether lists at one depth differ in length, or values lie at several depths.
  boolean isRagged;

  private final JsonCursor json;
  private final MissingValues missing;
  private final int[] shape = new int[JsonCursor.DEEPEST + 1];
  private int levels;
  private double[] target = new double[0];
  private int start;
  private int room;

  VectorScanner(JsonCursor json, MissingValues missing) {
    this.json = json;
    this.missing = missing;
  }

  /// Reads the list that comes next, inside `depth` others, into `room` of `values` from `start`
  /// on. It may be printed into a string, as pgvector's are. False, with the cursor in place, if no
  /// list comes next.
  boolean scan(double[] values, int start, int room, int depth) throws BrokenLine {
    target = values;
    this.start = start;
    this.room = room;
    length = 0;
    wordCount = 0;
    quotedCount = 0;
    firstWord = null;
    isRagged = false;
    levels = 0;
    if (json.peek() == '[') {
      list(0, depth);
      return true;
    }
    return json.peek() == '"' && printedList(depth);
  }

  private boolean printedList(int depth) throws BrokenLine {
    int quote = json.position;
    byte[] bytes = json.bytes;
    if (bytes[quote + 1] != '['
        || !(bytes[quote + 2] == '-' || NumberScanner.isDigit(bytes[quote + 2]))) {
      return false;
    }
    json.skipValue(depth);
    int closingQuote = json.position - 1;
    json.position = quote + 1;
    boolean isList;
    try {
      list(0, depth);
      isList = json.position == closingQuote;
    } catch (BrokenLine _) {
      isList = false;
    }
    json.position = isList ? closingQuote + 1 : quote;
    return isList;
  }

  private void list(int level, int depth) throws BrokenLine {
    if (level == levels) {
      isRagged |= length > 0;
      shape[levels++] = UNSEEN;
    }
    int items = 0;
    int lists = 0;
    for (boolean more = json.enter(']', depth + level); more; more = json.hasNext(']')) {
      items++;
      if (json.takeNumber()) {
        put(json.number);
      } else if (json.peek() == '[') {
        lists++;
        list(level + 1, depth);
      } else {
        put(json.takeNull() ? MissingValues.MARK : word(json.text(depth + level + 1)));
      }
    }
    isRagged |=
        (level + 1 < levels && lists < items) || (shape[level] != UNSEEN && shape[level] != items);
    shape[level] = items;
  }

  private void put(double value) {
    if (length < room) {
      target[start + length] = value;
    }
    length++;
  }

  private double word(String text) {
    OptionalDouble number = FormattedNumbers.number(text, '.');
    if (number.isPresent()) {
      quotedCount++;
    } else if (!missing.covers(text) && wordCount++ == 0) {
      firstWord = text;
    }
    return number.orElse(MissingValues.MARK);
  }

  boolean isNested() {
    return levels > 1;
  }

  /// The lengths at each depth, outermost first.
  List<Integer> shape() {
    return Arrays.stream(shape, 0, levels).boxed().toList();
  }
}
