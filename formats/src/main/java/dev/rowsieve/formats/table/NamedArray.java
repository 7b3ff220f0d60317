package dev.rowsieve.formats.table;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.summary.LeftOutColumn;
import java.util.ArrayList;
import java.util.List;

/// One of the arrays in an archive.
///
/// @param usable whether it holds numbers of a type that can be read
public record NamedArray(String name, String typeName, List<Long> shape, boolean usable) {
  /// The selected array, or else the only one of numbers, or the only one with several dimensions.
  public static NamedArray choose(ByteSource source, List<NamedArray> arrays, List<String> select) {
    if (select.size() > 1) {
      throw source.wrongOption(
          OptionNames.spell("`select` names several arrays. Name the one that is the matrix."));
    }
    List<NamedArray> found = new ArrayList<>(arrays);
    found.removeIf(
        array ->
            select.isEmpty()
                ? !array.usable || array.shape.isEmpty()
                : !select.contains(array.name));
    if (found.size() > 1 && found.stream().anyMatch(array -> array.shape.size() > 1)) {
      found.removeIf(array -> array.shape.size() < 2);
    }
    if (found.size() > 1) {
      throw source.wrongOption(
          "several arrays could be the matrix: "
              + named(found)
              + OptionNames.spell(". Choose one with `select`."));
    }
    if (found.isEmpty()) {
      throw select.isEmpty()
          ? source.refusal(
              "no array holds numbers that can be read: "
                  + named(arrays)
                  + ". Save one as float32.")
          : source.wrongOption(
              "there is no array '" + select.getFirst() + "'. Select from " + named(arrays) + ".");
    }
    return found.getFirst();
  }

  /// With this array used, and the rest of `all` left out.
  public ColumnRoles names(List<NamedArray> all) {
    List<NamedArray> others = new ArrayList<>(all);
    others.remove(this);
    return new ColumnRoles(List.of(name), false, described(others), List.of(), null);
  }

  /// Whether a copy takes the chosen rows of this array, beside a matrix of `rowCount` rows. Labels
  /// would otherwise no longer match their rows.
  public boolean hasRows(long rowCount) {
    return !shape.isEmpty() && shape.getFirst() == rowCount;
  }

  /// Names the arrays that follow the matrix in a copy, since only their length says they should.
  public static void warnOfFollowers(
      NamedSource source, List<NamedArray> arrays, ReadContext context) {
    if (!arrays.isEmpty()) {
      context
          .warnings()
          .accept(
              source.name()
                  + ": the same rows were also left out of each array with as many rows as the matrix: "
                  + named(arrays)
                  + ".");
    }
  }

  /// The values in a row of an array of this shape: all dimensions but the first.
  public static int columnCount(ByteSource source, List<Long> shape) {
    if (shape.isEmpty()) {
      throw source.refusal("the array is a single number. Save an array of rows and columns.");
    }
    long count = 1;
    for (long size : shape.subList(1, shape.size())) {
      if (size > Description.MOST_COLUMNS || count * size > Description.MOST_COLUMNS) {
        throw source.refusal(
            "a row has more than " + Description.MOST_COLUMNS + " values. Save fewer columns.");
      }
      count *= size;
    }
    return (int) count;
  }

  private static String named(List<NamedArray> arrays) {
    return Quoted.list(
        described(arrays).stream()
            .map(array -> Quoted.of(array.name()) + " (" + array.type() + ")")
            .toList(),
        "no arrays");
  }

  private static List<LeftOutColumn> described(List<NamedArray> arrays) {
    return arrays.stream()
        .map(array -> new LeftOutColumn(array.name, array.typeName + array.shape))
        .toList();
  }
}
