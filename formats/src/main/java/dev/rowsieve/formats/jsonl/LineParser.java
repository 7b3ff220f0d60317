package dev.rowsieve.formats.jsonl;

import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.table.ChosenColumns;
import dev.rowsieve.formats.table.Quoted;
import dev.rowsieve.formats.text.ChunkParser;
import dev.rowsieve.formats.text.FormattedNumbers;
import dev.rowsieve.formats.text.LineFlaws;
import dev.rowsieve.formats.text.LineFlaws.Flaw;
import dev.rowsieve.formats.text.TextChunker;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/// Turns JSON lines into rows. Every line that is not blank is a row, and all of it is checked.
final class LineParser extends ChunkParser {
  /// What is read of each line.
  ///
  /// @param shape that of the vectors if they are nested lists; otherwise empty
  /// @param takesAllNumbers whether a number field that the first lines lack would have been data
  record Plan(
      FieldRoute root,
      ChosenColumns choice,
      List<Integer> shape,
      boolean takesAllNumbers,
      MissingValues missing) {}

  private final Plan plan;
  private final boolean isList;
  private final JsonCursor json = new JsonCursor();
  private final VectorScanner vector;

  /// What is odd in this line. It counts only if the line turns out to be whole.
  private final Map<Flaw, String> oddities = new EnumMap<>(Flaw.class);

  private int lines;
  private int rowStart;
  private int firstId;

  LineParser(TextChunker chunks, Plan plan) {
    super(chunks, plan.choice().description().columnCount());
    this.plan = plan;
    isList = plan.choice().isList();
    vector = new VectorScanner(json, plan.missing());
  }

  @Override
  protected void rewind() {
    json.start(chunk.bytes(), 0);
    lines = 0;
  }

  @Override
  protected boolean hasRecord() {
    return json.position < chunk.length();
  }

  @Override
  protected int position() {
    return json.position;
  }

  @Override
  protected int lineCount() {
    return lines;
  }

  @Override
  protected boolean parseRecord(int start) {
    int line = lines++;
    boolean isRow = json.peek() != '\n';
    if (isRow) {
      rowStart = start;
      firstId = ids.size();
      for (int i = 0; i < plan.choice().ids().size(); i++) {
        ids.add(null);
      }
      clearRow();
      oddities.clear();
      try {
        parseLine();
      } catch (BrokenLine e) {
        oddities.clear();
        oddities.put(Flaw.BROKEN, e.finding());
      }
      if (!oddities.isEmpty()) {
        report(line);
      }
    }
    json.nextLine();
    return isRow;
  }

  private void report(int line) {
    oddities.forEach(
        (kind, detail) -> {
          flaws.add(kind, line, () -> detail);
          if (kind == Flaw.BROKEN || kind == Flaw.SEVERAL || kind == Flaw.LENGTH) {
            clearRow();
          }
        });
  }

  private void clearRow() {
    Arrays.fill(values, rowStart, rowStart + columnCount, MissingValues.MARK);
  }

  private void parseLine() throws BrokenLine {
    if (json.peek() == '{') {
      members(plan.root(), 0);
    } else {
      FieldRoute bare = plan.root().byKey.get(FieldSurvey.BARE_LIST);
      if (json.peek() != '[' || bare == null) {
        throw json.broken();
      }
      value(bare, 0);
    }
    json.expectLineEnd();
  }

  /// Keys mostly keep their order, so the next one is tried before any is looked up.
  private void members(FieldRoute object, int depth) throws BrokenLine {
    List<FieldRoute> known = object.children;
    int next = 0;
    for (boolean more = json.enter('}', depth); more; more = json.hasNext('}')) {
      boolean isExpected = next < known.size() && json.takeBytes(known.get(next).spelling);
      String key = isExpected ? "" : json.string();
      FieldRoute field = isExpected ? known.get(next) : object.byKey.get(key);
      json.expect(':');
      if (field == null) {
        skipUnseen(Flaw.NEW_KEY, key, depth + 1);
      } else {
        next = field.index + 1;
        value(field, depth + 1);
      }
    }
  }

  private void value(FieldRoute field, int depth) throws BrokenLine {
    if (field.idPlace != FieldRoute.UNUSED) {
      int start = json.position;
      id(field, depth);
      if (field.valuePlace == FieldRoute.UNUSED) {
        return;
      }
      json.position = start;
    }
    if (field.valuePlace != FieldRoute.UNUSED) {
      if (isList) {
        list(field, depth);
      } else {
        values[rowStart + field.valuePlace] = json.takeNumber() ? json.number : word(field, depth);
      }
    } else if (!field.children.isEmpty()) {
      inside(field, depth);
    } else if (field.startsEmpty) {
      skipUnseen(Flaw.LATE, field.path, depth);
    } else {
      json.skipValue(depth);
    }
  }

  /// Passes a value of a kind that the first lines did not show, and notes if data is lost.
  private void skipUnseen(Flaw kind, String name, int depth) throws BrokenLine {
    if (depth > 1 || !plan.takesAllNumbers()) {
      json.skipValue(depth);
    } else if (json.takeNumber()) {
      if (!Double.isNaN(json.number)) {
        oddities.putIfAbsent(kind, Quoted.of(name));
      }
    } else if (vector.scan(values, 0, 0, depth)) {
      if (vector.length > columnCount && vector.wordCount == 0) {
        oddities.putIfAbsent(kind, Quoted.of(name));
      }
    } else {
      json.skipValue(depth);
    }
  }

  /// A list of one object stands for that object.
  private void inside(FieldRoute field, int depth) throws BrokenLine {
    if (json.peek() == '{') {
      members(field, depth);
    } else if (json.isAtObjects() && json.enter(']', depth)) {
      members(field, depth + 1);
      while (json.hasNext(']')) {
        json.skipValue(depth + 1);
        if (field.leadsToValues) {
          oddities.putIfAbsent(Flaw.SEVERAL, Quoted.of(field.path));
        }
      }
    } else {
      json.skipValue(depth);
    }
  }

  /// A broken line keeps the ids that are whole before the break.
  private void id(FieldRoute field, int depth) throws BrokenLine {
    String text = json.takeNull() ? null : json.text(depth);
    if (json.peek() == ',' || json.peek() == '}') {
      ids.set(firstId + field.idPlace, text);
    }
  }

  private void list(FieldRoute field, int depth) throws BrokenLine {
    if (!vector.scan(values, rowStart, columnCount, depth)) {
      clearRow();
      String text = json.takeNull() ? "" : json.text(depth);
      if (FormattedNumbers.number(text, '.').stream().noneMatch(Double::isNaN)) {
        noteWord(field, text);
      }
    } else if (vector.length == 0) {
      clearRow();
    } else if (vector.length != columnCount) {
      oddities.put(Flaw.LENGTH, LineFlaws.lengths(vector.length, columnCount));
    } else if (vector.isRagged
        || (vector.isNested() && !plan.shape().isEmpty() && !vector.shape().equals(plan.shape()))) {
      oddities.put(Flaw.LENGTH, "in its inner lists");
    } else {
      noteWord(field, vector.firstWord);
    }
  }

  /// Takes what is no bare number, in a number field.
  private double word(FieldRoute field, int depth) throws BrokenLine {
    if (json.takeNull()) {
      return MissingValues.MARK;
    }
    String text = json.text(depth);
    OptionalDouble number = FormattedNumbers.number(text, '.');
    if (number.isEmpty()) {
      noteWord(field, text);
    }
    return number.orElse(MissingValues.MARK);
  }

  private void noteWord(FieldRoute field, @Nullable String text) {
    if (text != null && !plan.missing().covers(text)) {
      oddities.putIfAbsent(Flaw.WORD, Quoted.of(text) + " in " + Quoted.of(field.path));
    }
  }
}
