package dev.rowsieve.formats.jsonl;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.jsonl.SampledField.Kind;
import dev.rowsieve.formats.matrix.ReadingMemory;
import dev.rowsieve.formats.text.FormattedNumbers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Finds the fields of some lines, and tallies what each holds. A broken line adds nothing.
final class FieldSurvey {
  /// The column of lines that are bare lists, named as in a CSV file with no header.
  static final String BARE_LIST = "c0";

  private static final int MOST_FIELDS = 1 << 21;

  /// An object may be a map from words to weights, whose keys have no end.
  private static final int MOST_INNER_KEYS = 1024;

  private static final int MOST_NESTED_FIELDS = 8192;
  private static final int LONGEST_NESTED_PATH = 1024;
  private static final int KEPT_CHARACTERS = 64;
  private static final Pattern VECTOR_NAME = Pattern.compile("(?i)embed|vector");
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]{128,}+={0,2}");
  private static final double[] NO_VALUES = {};

  final SampledField root = new SampledField("", null);

  /// All below the root, in the order in which they were met.
  final List<SampledField> fields = new ArrayList<>();

  /// The lines that are not blank.
  int recordCount;

  int brokenCount;

  /// The number of the first broken line, and what is wrong with it.
  String firstFault = "";

  private final ByteSource source;
  private final OpeningBudget budget;
  private final MissingValues missing;
  private final JsonCursor json = new JsonCursor();
  private final VectorScanner vector;
  private int lineCount;

  FieldSurvey(ByteSource source, InputOptions options) {
    this.source = source;
    budget = options.io().opening().forFile(source);
    missing = options.missing();
    vector = new VectorScanner(json, missing);
  }

  /// Takes in the line at `start`, and returns where the next one starts.
  int addLine(byte[] bytes, int start) {
    json.start(bytes, start);
    lineCount++;
    byte first = json.peek();
    if (first != '\n') {
      recordCount++;
      try {
        if (first != '{' && first != '[') {
          throw json.broken();
        }
        json.skipValue(0);
        json.expectLineEnd();
        json.position = start;
        value(first == '{' ? root : topField(BARE_LIST), 0);
      } catch (BrokenLine e) {
        firstFault =
            brokenCount++ == 0 ? "line " + lineCount + " (" + e.finding() + ")" : firstFault;
      }
    }
    json.nextLine();
    return json.position;
  }

  /// Finds or adds a field of the line's own object.
  SampledField topField(String key) {
    SampledField known = root.children.get(key);
    if (known != null) {
      return known;
    }
    if (fields.size() >= MOST_FIELDS) {
      throw source.refusal(
          "the lines have over " + MOST_FIELDS + " keys. Write each row's numbers as one list.");
    }
    if (fields.size() % MOST_INNER_KEYS == 0
        && !budget.allows(ReadingMemory.ofNames(fields.size()))) {
      ReadingMemory.requireRoomToOpen(budget, fields.size() + keysAhead(), () -> Precision.FLOAT64);
    }
    return added(root, key, key);
  }

  /// No fewer than the rest of this line has.
  private int keysAhead() {
    int count = 0;
    for (int at = json.position; at < json.bytes.length && json.bytes[at] != '\n'; at++) {
      count += json.bytes[at] == ':' ? 1 : 0;
    }
    return count;
  }

  /// Null if it is beyond the limits.
  private @Nullable SampledField field(SampledField parent, String key) {
    if (parent.parent == null) {
      return topField(key);
    }
    SampledField known = parent.children.get(key);
    return known != null
            || parent.children.size() >= MOST_INNER_KEYS
            || fields.size() - root.children.size() >= MOST_NESTED_FIELDS
            || parent.path.length() + key.length() >= LONGEST_NESTED_PATH
        ? known
        : added(parent, key, parent.path + "." + key);
  }

  private SampledField added(SampledField parent, String key, String path) {
    SampledField field = new SampledField(path, parent);
    parent.children.put(key, field);
    fields.add(field);
    return field;
  }

  private void value(SampledField field, int depth) throws BrokenLine {
    byte first = json.peek();
    int start = json.position;
    if (first == '{') {
      field.add(Kind.OBJECT);
      members(field, depth);
    } else if (json.isAtObjects()) {
      json.expect('[');
      members(field, depth + 1);
      Kind kind = Kind.OBJECT;
      while (json.hasNext(']')) {
        json.skipValue(depth + 1);
        kind = Kind.SEVERAL_OBJECTS;
      }
      field.add(kind);
    } else if (vector.scan(NO_VALUES, 0, 0, depth)) {
      list(field, hasFraction(start));
    } else if (json.takeNumber()) {
      // pandas users' json.dumps writes NaN for no value, in a field of any kind.
      if (!Double.isNaN(json.number)) {
        field.add(Kind.NUMBER);
        field.hasFraction |= hasFraction(start);
      }
    } else if (first == '"') {
      text(field, json.string());
    } else if (!json.takeNull()) {
      json.skipValue(depth);
      field.add(Kind.BOOL);
    }
  }

  private void members(SampledField parent, int depth) throws BrokenLine {
    for (boolean more = json.enter('}', depth); more; more = json.hasNext('}')) {
      SampledField field = field(parent, json.string());
      json.expect(':');
      if (field == null) {
        json.skipValue(depth + 1);
      } else {
        value(field, depth + 1);
      }
    }
  }

  /// Whole numbers in strings are labels, but fractions are how decimals get written.
  private void list(SampledField field, boolean hasFraction) {
    if (2 * (vector.wordCount + (hasFraction ? 0 : vector.quotedCount)) > vector.length) {
      field.add(Kind.OTHER_LIST);
    } else if (vector.length > 0 && vector.isRagged) {
      field.add(Kind.RAGGED_LIST);
    } else if (vector.length > 0) {
      field.addVector(vector);
      field.hasFraction |= hasFraction;
    }
  }

  private void text(SampledField field, String text) {
    if (field.firstText == null) {
      field.firstText = text.substring(0, Math.min(text.length(), KEPT_CHARACTERS));
    }
    if (text.length() <= KEPT_CHARACTERS && FormattedNumbers.number(text, '.').isPresent()) {
      field.add(Kind.QUOTED_NUMBER);
    } else if (VECTOR_NAME.matcher(field.path).find() && BASE64.matcher(text).matches()) {
      field.add(Kind.ENCODED_VECTOR);
    } else if (!missing.covers(text)) {
      field.add(Kind.TEXT);
    }
  }

  private boolean hasFraction(int start) {
    for (int at = start; at < json.position; at++) {
      if (json.bytes[at] == '.') {
        return true;
      }
    }
    return false;
  }
}
