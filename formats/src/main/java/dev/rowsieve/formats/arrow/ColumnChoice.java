package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.arrow.Column.Shape;
import dev.rowsieve.formats.io.InputFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/// Decides which columns make the matrix: one fixed-size list, or any number of scalar columns.
final class ColumnChoice {
  private static final int MOST_NAMED = 12;

  private ColumnChoice() {}

  /// The one list of numbers if there is one, otherwise every number column but the `index`.
  static List<Column> byType(InputFile file, List<Column> columns, Set<String> index) {
    List<Column> lists = holding(Shape.FIXED_LIST, columns, index);
    if (lists.size() > 1) {
      throw file.wrongOption(
          "several columns are lists of numbers: " + named(lists) + ". Choose one with --select.");
    }
    if (lists.size() == 1) {
      return lists;
    }
    List<Column> variable = holding(Shape.VARIABLE_LIST, columns, index);
    if (!variable.isEmpty()) {
      throw file.refusal(
          "lists of variable length are not supported: "
              + named(variable)
              + ". Cast to fixed_size_list, or choose other columns with --select.");
    }
    List<Column> scalars = holding(Shape.SCALAR, columns, index);
    if (scalars.isEmpty()) {
      throw file.refusal(
          "no column holds floats or integers: " + named(columns) + ". Cast some to float.");
    }
    return scalars;
  }

  static List<Column> byName(InputFile file, List<Column> columns, List<String> names) {
    Map<String, Column> byName = new HashMap<>();
    Set<String> ambiguous = new HashSet<>();
    for (Column column : columns) {
      if (byName.put(column.name(), column) != null) {
        ambiguous.add(column.name());
      }
    }
    List<Column> chosen = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      Column column = byName.get(name);
      if (column == null) {
        throw file.wrongOption(
            "there is no column '" + name + "'. Select from " + named(columns) + ".");
      }
      if (ambiguous.contains(name)) {
        throw file.wrongOption("several columns are called '" + name + "'. Rename them.");
      }
      if (!seen.add(name)) {
        throw file.wrongOption("--select names '" + name + "' twice. Name it once.");
      }
      requireUsable(file, column, names.size() == 1);
      chosen.add(column);
    }
    return chosen;
  }

  private static void requireUsable(InputFile file, Column column, boolean alone) {
    if (column.holdsNumbers(Shape.FIXED_LIST)) {
      if (!alone) {
        throw file.wrongOption("'" + column.name() + "' is a list column. Select it alone.");
      }
    } else if (!column.holdsNumbers(Shape.SCALAR)) {
      throw file.wrongOption(
          named(List.of(column))
              + " cannot be used. Select floats, integers, or one fixed_size_list of them.");
    }
  }

  private static List<Column> holding(Shape shape, List<Column> columns, Set<String> index) {
    List<Column> found = new ArrayList<>();
    for (Column column : columns) {
      if (column.holdsNumbers(shape) && !index.contains(column.name())) {
        found.add(column);
      }
    }
    return found;
  }

  private static String named(List<Column> columns) {
    StringJoiner names = new StringJoiner(", ").setEmptyValue("no columns");
    for (Column column : columns.subList(0, Math.min(columns.size(), MOST_NAMED))) {
      names.add("'" + column.name() + "' (" + column.typeName() + ")");
    }
    return columns.size() > MOST_NAMED
        ? names + " and " + (columns.size() - MOST_NAMED) + " more"
        : names.toString();
  }
}
