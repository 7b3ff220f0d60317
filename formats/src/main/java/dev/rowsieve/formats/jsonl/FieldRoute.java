package dev.rowsieve.formats.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.table.ChosenColumns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Where the value under one path of keys goes. The parsers of all threads share the routes, which
/// do not change once [#of] has returned.
final class FieldRoute {
  static final int UNUSED = -1;

  final String path;

  /// The key in its quotes, as a writer most likely spells it.
  final byte[] spelling;

  /// Its place among its siblings.
  final int index;

  /// Its place among the chosen columns, and among the ids.
  int valuePlace = UNUSED;

  int idPlace = UNUSED;

  /// Whether it has no value in the first lines.
  boolean startsEmpty;

  /// Whether a field inside it is part of the matrix.
  boolean leadsToValues;

  /// In the order of the first lines. It is empty if nothing inside is wanted.
  final List<FieldRoute> children = new ArrayList<>();

  final Map<String, FieldRoute> byKey = new HashMap<>();

  private FieldRoute(String path, String key, int index) {
    this.path = path;
    this.index = index;
    String escaped = key.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    spelling = ('"' + escaped + '"').getBytes(UTF_8);
  }

  /// The route of a whole line. The places in `choice` are those of the survey's fields.
  static FieldRoute of(FieldSurvey survey, ChosenColumns choice) {
    FieldRoute root = new FieldRoute("", "", 0);
    root.follow(survey.root, places(survey, choice.values()), places(survey, choice.ids()));
    return root;
  }

  private static Map<SampledField, Integer> places(FieldSurvey survey, List<Integer> chosen) {
    Map<SampledField, Integer> places = new HashMap<>();
    chosen.forEach(field -> places.put(survey.fields.get(field), places.size()));
    return places;
  }

  /// Returns whether the field, or any inside it, is wanted.
  private boolean follow(
      SampledField field, Map<SampledField, Integer> values, Map<SampledField, Integer> ids) {
    valuePlace = values.getOrDefault(field, UNUSED);
    idPlace = ids.getOrDefault(field, UNUSED);
    startsEmpty = field.kind() == null;
    boolean leadsOn = false;
    for (Map.Entry<String, SampledField> inner : field.children.entrySet()) {
      FieldRoute child = new FieldRoute(inner.getValue().path, inner.getKey(), children.size());
      leadsOn |= child.follow(inner.getValue(), values, ids);
      leadsToValues |= child.leadsToValues || child.valuePlace != UNUSED;
      children.add(child);
      byKey.put(inner.getKey(), child);
    }
    if (!leadsOn) {
      children.clear();
      byKey.clear();
    }
    return leadsOn || valuePlace != UNUSED || idPlace != UNUSED;
  }
}
