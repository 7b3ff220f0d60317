package dev.rowsieve.formats.table;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.summary.LeftOutColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// Finds the columns that the user or a model names, and asks the [DataRule] if they name none. The
/// matrix is one list, or any number of number columns.
public final class ColumnChooser {
  private static final int AMBIGUOUS = -1;

  private final NamedSource source;
  private final DataRule rule;
  private final List<TableColumn> columns;
  private final Map<String, Integer> places = new HashMap<>();

  /// The names of columns that are also the path of a struct's field. They mean the column.
  private final Set<String> shadowing = new HashSet<>();

  private final List<String> warnings = new ArrayList<>();
  private IntFunction<@Nullable String> firstText = _ -> null;

  /// `lengths` samples the [TableColumn.Content#LIST] at a place.
  public ColumnChooser(
      NamedSource source, List<TableColumn> fields, IntFunction<ListLengths> lengths) {
    this.source = source;
    rule = new DataRule(source, fields, lengths);
    columns = rule.columns();
    Map<String, Integer> paths = new HashMap<>();
    for (int i = 0; i < fields.size(); i++) {
      (fields.get(i).isField() ? paths : places)
          .merge(fields.get(i).name(), i, (_, _) -> AMBIGUOUS);
    }
    paths.forEach(
        (path, place) -> {
          if (places.putIfAbsent(path, place) != null) {
            shadowing.add(path);
          }
        });
  }

  /// Lets it notice vectors that are stored as text. `cells` gives an early cell of the column at a
  /// place, which can be an id, or null.
  public ColumnChooser peeking(IntFunction<@Nullable String> cells) {
    firstText = cells;
    return this;
  }

  public ChosenColumns choose(String format, ColumnRequest wanted) {
    List<Integer> ids = byName(OptionNames.spell("`id`"), wanted.ids());
    List<ColumnRoles.Id> idNames = new ArrayList<>();
    for (int place : ids) {
      TableColumn field = columns.get(place);
      if (field.asId() == TableColumn.AsId.NOTHING) {
        throw source.wrongOption(
            field.described() + " cannot be an id. Name a column of text, numbers or dates.");
      }
      idNames.add(new ColumnRoles.Id(field.name(), field.asId() == TableColumn.AsId.INTEGER));
    }
    List<Integer> values =
        wanted.select().isEmpty() ? asFitted(wanted.fitted(), ids) : selected(wanted.select());
    TableColumn first = columns.get(values.getFirst());
    NumberType type = first.type();
    List<String> used = new ArrayList<>();
    for (int place : values) {
      type = type.commonWith(columns.get(place).type());
      used.add(columns.get(place).name());
    }
    long columnCount = first.isList() ? width(values.getFirst(), wanted.fitted()) : values.size();
    if (columnCount > Description.MOST_COLUMNS) {
      throw source.refusal(
          "a row has "
              + columnCount
              + " values. Write lists of 1 to "
              + Description.MOST_COLUMNS
              + ".");
    }
    ColumnRoles names =
        new ColumnRoles(
            used,
            !first.isList(),
            leftOut(values, ids),
            idNames,
            null,
            values.stream().map(place -> columns.get(place).type()).toList());
    return new ChosenColumns(
        values,
        ids,
        new Description(format, Description.UNKNOWN, (int) columnCount, type, names),
        List.copyOf(warnings));
  }

  /// A model knows the width of its vectors, however many of these ones are wrong.
  private long width(int list, @Nullable ModelColumns fitted) {
    ListLengths lengths = rule.lengths(list);
    if (fitted != null
        && columns.get(list).kind() == TableColumn.Content.LIST
        && lengths.allows(fitted.columnCount())) {
      return fitted.columnCount();
    }
    if (lengths.width() == 0) {
      throw unusable(list);
    }
    return lengths.width();
  }

  /// A model's columns by name, if the table has them. A list may stand in for number columns.
  private List<Integer> asFitted(@Nullable ModelColumns fitted, List<Integer> ids) {
    if (fitted == null || fitted.names().isEmpty()) {
      return byRule(ids);
    }
    if (fitted.mustMatch() && fitted.mayLack()) {
      List<String> present = fitted.names().stream().filter(this::mayHaveValues).toList();
      if (!present.isEmpty()) {
        return selected(present);
      }
    }
    if (fitted.names().stream().allMatch(name -> places.getOrDefault(name, AMBIGUOUS) >= 0)) {
      return selected(fitted.names());
    }
    List<String> lacking =
        fitted.names().stream().filter(name -> !places.containsKey(name)).toList();
    List<Integer> chosen = byRule(ids);
    if (fitted.mustMatch() && !lacking.isEmpty() && !columns.get(chosen.getFirst()).isList()) {
      throw source.refusal(
          "the model needs the column "
              + Quoted.of(lacking.getFirst())
              + (lacking.size() > 1 ? " and " + (lacking.size() - 1) + " more" : "")
              + OptionNames.spell(
                  ", which this table lacks. If they have other names here, give those with `select`, in the model's order.")
              + (lacking.size() == fitted.names().size()
                  ? ""
                  : OptionNames.spell(
                      " To read what is absent as gaps, use apply with `missing model`, or clean with `repair gaps`.")));
    }
    return chosen;
  }

  /// Arrow and Parquet have a type for a column that holds nothing but nulls.
  private boolean mayHaveValues(String name) {
    Integer place = places.get(name);
    return place != null && (place == AMBIGUOUS || !columns.get(place).typeName().equals("null"));
  }

  private List<Integer> byRule(List<Integer> ids) {
    List<Integer> chosen = rule.choose(ids, firstText, warnings);
    if (chosen.isEmpty()) {
      throw source.refusal(
          "no column holds numbers, or lists of them that have one length: "
              + rule.described(all())
              + ". Check the step that wrote it.");
    }
    return chosen;
  }

  private List<Integer> selected(List<String> names) {
    List<Integer> chosen = byName(OptionNames.spell("`select`"), names);
    for (int place : chosen) {
      TableColumn column = columns.get(place);
      if (column.isList() && chosen.size() > 1) {
        throw source.wrongOption("'" + column.name() + "' is a list column. Select it alone.");
      }
      if (column.kind() == TableColumn.Content.OTHER
          || column.kind() == TableColumn.Content.UNREADABLE_LIST) {
        throw unusable(place);
      }
    }
    return chosen;
  }

  private RuntimeException unusable(int place) {
    return source.wrongOption(
        columns.get(place).described()
            + " cannot be used. Select columns of numbers, or one of lists that have one length.");
  }

  private List<Integer> byName(String option, List<String> names) {
    Set<Integer> found = new LinkedHashSet<>();
    for (String name : names) {
      Integer place = places.get(name);
      if (place == null) {
        throw source.wrongOption(
            "there is no column '"
                + name
                + "' for "
                + option
                + ". Choose from "
                + rule.described(all())
                + ".");
      }
      if (place == AMBIGUOUS) {
        throw source.wrongOption("several columns are called '" + name + "'. Rename them.");
      }
      if (!found.add(place)) {
        throw source.wrongOption(option + " names '" + name + "' twice. Name it once.");
      }
      if (shadowing.remove(name)) {
        warnings.add(
            source.name()
                + ": "
                + Quoted.of(name)
                + " is ambiguous: it names a column, and a field of a struct. The column is read.");
      }
    }
    return List.copyOf(found);
  }

  /// A struct stands for its fields.
  private List<LeftOutColumn> leftOut(List<Integer> values, List<Integer> ids) {
    Set<Integer> taken = new HashSet<>(values);
    taken.addAll(ids);
    return rule.where(place -> !taken.contains(place) && !columns.get(place).isField()).stream()
        .map(place -> new LeftOutColumn(columns.get(place).name(), columns.get(place).typeName()))
        .toList();
  }

  /// The columns, and then the fields of structs.
  private List<Integer> all() {
    List<Integer> all = rule.where(place -> !columns.get(place).isField());
    all.addAll(rule.where(place -> columns.get(place).isField()));
    return all;
  }
}
