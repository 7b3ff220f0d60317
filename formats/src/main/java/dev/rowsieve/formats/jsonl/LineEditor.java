package dev.rowsieve.formats.jsonl;

import dev.rowsieve.formats.text.EditedRecord;
import dev.rowsieve.formats.text.Encodings;
import dev.rowsieve.formats.text.FormattedNumbers;

/// Writes new values into one line, whose fields it finds as [LineParser] does. A number field that
/// an object lacks is added at its end.
final class LineEditor {
  private final LineParser.Plan plan;
  private final EditedRecord record;
  private final JsonCursor json = new JsonCursor();
  private boolean hasWrongShape;

  private LineEditor(LineParser.Plan plan, EditedRecord record) {
    this.plan = plan;
    this.record = record;
    json.start(record.text().bytes(), 0);
  }

  static void edit(LineParser.Plan plan, EditedRecord record) {
    LineEditor editor = new LineEditor(plan, record);
    try {
      editor.line();
    } catch (BrokenLine _) {
      editor.hasWrongShape = true;
    }
    if (editor.hasWrongShape) {
      record.abandon();
    }
  }

  private void line() throws BrokenLine {
    FieldRoute bare = plan.root().byKey.get(FieldSurvey.BARE_LIST);
    if (json.peek() == '[' && bare != null) {
      value(bare, 0);
    } else {
      members(plan.root(), 0);
    }
    json.expectLineEnd();
  }

  private void members(FieldRoute object, int depth) throws BrokenLine {
    int end = -1;
    for (boolean more = json.enter('}', depth); more; more = json.hasNext('}')) {
      FieldRoute field = object.byKey.get(json.string());
      json.expect(':');
      if (field == null) {
        json.skipValue(depth + 1);
      } else {
        value(field, depth + 1);
      }
      end = json.position;
    }
    StringBuilder added = new StringBuilder();
    for (FieldRoute field : object.children) {
      if (!plan.choice().isList() && record.awaits(field.valuePlace)) {
        added.append(end < 0 && added.isEmpty() ? "" : ", ");
        added.append(Encodings.text(field.spelling, 0, field.spelling.length));
        added.append(": ").append(record.take(field.valuePlace));
      }
    }
    int place = end < 0 ? json.position - 1 : end;
    record.replace(place, place, added.toString());
  }

  private void value(FieldRoute field, int depth) throws BrokenLine {
    if (field.valuePlace != FieldRoute.UNUSED && !plan.choice().isList()) {
      number(field.valuePlace, depth);
    } else if (field.valuePlace != FieldRoute.UNUSED) {
      boolean isList = json.peek() == '[';
      hasWrongShape |= items(0, depth) != plan.choice().description().columnCount() || !isList;
    } else if (field.leadsToValues && json.peek() == '{') {
      members(field, depth);
    } else if (field.leadsToValues && json.isAtObjects() && json.enter(']', depth)) {
      members(field, depth + 1);
      while (json.hasNext(']')) {
        json.skipValue(depth + 1);
        hasWrongShape = true;
      }
    } else {
      json.skipValue(depth);
    }
  }

  /// Goes through a value or nested lists, from the column `first` on. Returns the next column.
  private int items(int first, int depth) throws BrokenLine {
    if (json.peek() != '[') {
      number(first, depth);
      return first + 1;
    }
    int column = first;
    for (boolean more = json.enter(']', depth); more; more = json.hasNext(']')) {
      column = items(column, depth + 1);
    }
    return column;
  }

  /// A number that was in quotes stays in them.
  private void number(int column, int depth) throws BrokenLine {
    boolean isString = json.peek() == '"';
    int start = json.position;
    String value = record.take(column);
    if (value == null) {
      json.skipValue(depth);
      return;
    }
    String old = json.text(depth);
    boolean staysQuoted =
        isString && FormattedNumbers.number(old, '.').stream().anyMatch(Double::isFinite);
    record.replace(start, json.position, staysQuoted ? '"' + value + '"' : value);
  }
}
