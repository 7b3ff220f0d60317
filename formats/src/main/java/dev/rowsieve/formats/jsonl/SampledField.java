package dev.rowsieve.formats.jsonl;

import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.TableColumn;
import dev.rowsieve.formats.table.TableColumn.AsId;
import dev.rowsieve.formats.table.TableColumn.Content;
import dev.rowsieve.formats.table.TableColumn.Storage;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What the first lines hold under one path of keys. JSON has no schema, so the commonest kind of
/// value decides what column it is.
final class SampledField {
  enum Kind {
    NUMBER,
    VECTOR,
    /// A string that holds a number.
    QUOTED_NUMBER,
    TEXT,
    BOOL,
    OBJECT,
    /// A list of strings or the like.
    OTHER_LIST,
    RAGGED_LIST,
    SEVERAL_OBJECTS,
    ENCODED_VECTOR
  }

  /// With dots between the keys.
  final String path;

  /// Null for the line itself.
  final @Nullable SampledField parent;

  final Map<String, SampledField> children = new LinkedHashMap<>();
  final ListLengths lengths = new ListLengths();
  boolean hasFraction;

  /// The start of its first string.
  @Nullable String firstText;

  private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
  private final Map<List<Integer>, Integer> shapes = new HashMap<>();

  SampledField(String path, @Nullable SampledField parent) {
    this.path = path;
    this.parent = parent;
  }

  void add(Kind kind) {
    counts.merge(kind, 1, Integer::sum);
  }

  void addVector(VectorScanner vector) {
    add(Kind.VECTOR);
    lengths.add(vector.length);
    if (vector.isNested()) {
      shapes.merge(vector.shape(), 1, Integer::sum);
    }
  }

  int count(Kind kind) {
    return counts.getOrDefault(kind, 0);
  }

  /// Null if it has no value. Numbers in strings side with any bare ones.
  @Nullable Kind kind() {
    Kind commonest = null;
    int most = 0;
    for (Kind kind : Kind.values()) {
      int count = count(kind);
      count += kind == Kind.NUMBER && count > 0 ? count(Kind.QUOTED_NUMBER) : 0;
      commonest = count > most ? kind : commonest;
      most = Math.max(most, count);
    }
    return commonest;
  }

  /// The shape of most of its vectors if they are nested lists, and otherwise empty.
  List<Integer> shape() {
    return shapes.entrySet().stream()
        .filter(shape -> 2 * shape.getValue() > count(Kind.VECTOR))
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(List.of());
  }

  /// Whether it lies in a list that often has several objects, and so has no one value in a line.
  private boolean repeats() {
    return parent != null
        && (9 * parent.count(Kind.SEVERAL_OBJECTS) > parent.count(Kind.OBJECT) || parent.repeats());
  }

  /// `isVector` says what it is if it has no value.
  TableColumn column(boolean isVector) {
    TableColumn column = unplaced(isVector);
    if (repeats()) {
      Content content = column.isList() ? Content.UNREADABLE_LIST : Content.OTHER;
      column = TableColumn.other(path, "", AsId.NOTHING).as(content, "several in a line");
    }
    if (parent != null && parent.parent != null) {
      return column.stored(Storage.IN_STRUCT);
    }
    return shape().isEmpty() ? column : column.stored(Storage.ELABORATE);
  }

  private TableColumn unplaced(boolean isVector) {
    NumberType type = hasFraction ? NumberType.FLOAT64 : NumberType.INT64;
    TableColumn number = new TableColumn(path, "number", Content.NUMBER, type, 1, AsId.TEXT);
    TableColumn list = TableColumn.list(path, "list", type, -1);
    return switch (kind()) {
      case null -> isVector ? list : number.as(Content.ON_REQUEST, "empty");
      case NUMBER -> number;
      case VECTOR -> list;
      case QUOTED_NUMBER -> number.as(Content.ON_REQUEST, "text");
      case TEXT -> TableColumn.other(path, "text", AsId.TEXT);
      case BOOL -> TableColumn.other(path, "bool", AsId.TEXT);
      case OBJECT -> TableColumn.other(path, "object", AsId.NOTHING);
      case OTHER_LIST -> list.as(Content.OTHER, "list, not of numbers");
      case SEVERAL_OBJECTS -> list.as(Content.OTHER, "list of objects");
      case RAGGED_LIST -> list.as(Content.UNREADABLE_LIST, "lists of lists of several lengths");
      case ENCODED_VECTOR -> list.as(Content.UNREADABLE_LIST, "base64 text");
    };
  }
}
