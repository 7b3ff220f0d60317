package dev.rowsieve.formats.table;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Names;
import dev.rowsieve.formats.matrix.NumberType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Decides which columns make the matrix: one list, or any number of number columns.
public final class ColumnChoice {
  private static final int MOST_NAMED = 12;

  private final Origin origin;
  private final List<Field> fields;
  private final IntFunction<ListLengths> lengths;

  /// The places of the fields by name; -1 for a name that several have.
  private final Map<String, Integer> places = new HashMap<>();

  /// `lengths` samples the [Field.Kind#LIST] at a place.
  public ColumnChoice(Origin origin, List<Field> fields, IntFunction<ListLengths> lengths) {
    this.origin = origin;
    this.fields = new ArrayList<>(fields);
    this.lengths = lengths;
    for (int i = 0; i < fields.size(); i++) {
      places.merge(fields.get(i).name(), i, (first, second) -> -1);
    }
  }

  public Choice choose(String format, Wanted wanted) {
    List<Integer> ids = byName("--id", wanted.ids());
    List<Names.Id> idNames = new ArrayList<>();
    for (int place : ids) {
      Field field = fields.get(place);
      if (field.asId() == Field.AsId.NOTHING) {
        throw origin.wrongOption(
            named(List.of(place)) + " cannot be an id. Name a column of text, numbers or dates.");
      }
      idNames.add(new Names.Id(field.name(), field.asId() == Field.AsId.INTEGER));
    }
    List<Integer> values =
        wanted.select().isEmpty() ? asFitted(wanted.fitted(), ids) : selected(wanted.select());
    Field first = fields.get(values.getFirst());
    NumberType type = first.type();
    List<String> used = new ArrayList<>();
    for (int place : values) {
      type = type.commonWith(fields.get(place).type());
      used.add(fields.get(place).name());
    }
    int columnCount = first.isList() ? first.width() : values.size();
    if (columnCount < 1 || columnCount > Description.MOST_COLUMNS) {
      throw origin.refusal(
          "a row has "
              + columnCount
              + " values. Write lists of 1 to "
              + Description.MOST_COLUMNS
              + ".");
    }
    Names names = new Names(used, !first.isList(), leftOut(values, ids), idNames, Map.of());
    return new Choice(
        values, ids, new Description(format, Description.UNKNOWN, columnCount, type, names));
  }

  /// A model's columns by name, if the table has them. A list may stand in for number columns.
  private List<Integer> asFitted(@Nullable Fitted fitted, List<Integer> ids) {
    if (fitted == null || fitted.names().isEmpty()) {
      return byType(ids);
    }
    List<String> lacking =
        fitted.names().stream().filter(name -> !places.containsKey(name)).toList();
    if (lacking.isEmpty()
        && fitted.names().stream().allMatch(name -> places.getOrDefault(name, 0) >= 0)) {
      return selected(fitted.names());
    }
    List<Integer> chosen = byType(ids);
    if (fitted.mustMatch() && !lacking.isEmpty() && !fields.get(chosen.getFirst()).isList()) {
      throw origin.refusal(
          "the model needs the column "
              + Quoted.of(lacking.getFirst())
              + (lacking.size() > 1 ? " and " + (lacking.size() - 1) + " more" : "")
              + ", which this table lacks. If they have other names here, give those with --select, in the model's order.");
    }
    return chosen;
  }

  /// The one list of numbers if there is one, otherwise every number column. A list whose length
  /// varies is no matrix, and one of fixed size goes before any other.
  private List<Integer> byType(List<Integer> ids) {
    List<Integer> lists = ofKind(Field.Kind.FIXED_LIST);
    if (lists.isEmpty()) {
      ofKind(Field.Kind.LIST).forEach(this::measure);
      lists = ofKind(Field.Kind.FIXED_LIST);
    }
    if (lists.size() > 1) {
      throw origin.wrongOption(
          "several columns are lists of numbers: " + named(lists) + ". Choose one with --select.");
    }
    List<Integer> chosen = lists.isEmpty() ? ofKind(Field.Kind.NUMBER) : lists;
    chosen.removeAll(ids);
    if (chosen.isEmpty()) {
      throw origin.refusal(
          "no column holds numbers, or lists of them that have one length: "
              + named(all())
              + ". Check the step that wrote it.");
    }
    return chosen;
  }

  private void measure(int place) {
    Field list = fields.get(place);
    ListLengths found = lengths.apply(place);
    long width = found.width();
    fields.set(
        place,
        width > 0
            ? Field.list(
                list.name(), list.typeName(), list.type(), (int) Math.min(width, Integer.MAX_VALUE))
            : Field.other(
                list.name(), list.typeName() + ", " + found.finding(), Field.AsId.NOTHING));
  }

  private List<Integer> selected(List<String> names) {
    List<Integer> chosen = byName("--select", names);
    for (int place : chosen) {
      if (fields.get(place).isList() && chosen.size() > 1) {
        throw origin.wrongOption(
            "'" + fields.get(place).name() + "' is a list column. Select it alone.");
      }
      if (fields.get(place).kind() == Field.Kind.LIST) {
        measure(place);
      }
      if (fields.get(place).kind() == Field.Kind.OTHER) {
        throw origin.wrongOption(
            named(List.of(place))
                + " cannot be used. Select columns of numbers, or one of lists that have one length.");
      }
    }
    return chosen;
  }

  private List<Integer> byName(String option, List<String> names) {
    Set<Integer> found = new LinkedHashSet<>();
    for (String name : names) {
      Integer place = places.get(name);
      if (place == null) {
        throw origin.wrongOption(
            "there is no column '"
                + name
                + "' for "
                + option
                + ". Choose from "
                + named(all())
                + ".");
      }
      if (place < 0) {
        throw origin.wrongOption("several columns are called '" + name + "'. Rename them.");
      }
      if (!found.add(place)) {
        throw origin.wrongOption(option + " names '" + name + "' twice. Name it once.");
      }
    }
    return List.copyOf(found);
  }

  private List<Names.LeftOut> leftOut(List<Integer> values, List<Integer> ids) {
    Set<Integer> taken = new HashSet<>(values);
    taken.addAll(ids);
    List<Names.LeftOut> leftOut = new ArrayList<>();
    for (int place : all()) {
      if (!taken.contains(place)) {
        leftOut.add(new Names.LeftOut(fields.get(place).name(), fields.get(place).typeName()));
      }
    }
    return leftOut;
  }

  private List<Integer> all() {
    return IntStream.range(0, fields.size()).boxed().toList();
  }

  private List<Integer> ofKind(Field.Kind kind) {
    List<Integer> found = new ArrayList<>(all());
    found.removeIf(place -> fields.get(place).kind() != kind);
    return found;
  }

  private String named(List<Integer> some) {
    return named(
        some.stream()
            .map(place -> new Names.LeftOut(fields.get(place).name(), fields.get(place).typeName()))
            .toList(),
        "no columns");
  }

  /// The first few, with their types.
  static String named(List<Names.LeftOut> things, String ifNone) {
    StringJoiner names = new StringJoiner(", ").setEmptyValue(ifNone);
    for (Names.LeftOut thing : things.subList(0, Math.min(things.size(), MOST_NAMED))) {
      names.add(Quoted.of(thing.name()) + " (" + thing.type() + ")");
    }
    return things.size() > MOST_NAMED
        ? names + " and " + (things.size() - MOST_NAMED) + " more"
        : names.toString();
  }
}
