package dev.rowsieve.formats.table;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// One of the arrays in an archive.
///
/// @param usable whether it holds numbers of a type that can be read
public record NamedArray(String name, String typeName, List<Long> shape, boolean usable) {
  /// The selected array, or else the only one of numbers, or the only one with several dimensions.
  public static NamedArray choose(Origin origin, List<NamedArray> arrays, List<String> select) {
    if (select.size() > 1) {
      throw origin.wrongOption("--select names several arrays. Name the one that is the matrix.");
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
      throw origin.wrongOption(
          "several arrays could be the matrix: " + named(found) + ". Choose one with --select.");
    }
    if (found.isEmpty()) {
      throw select.isEmpty()
          ? origin.refusal(
              "no array holds numbers that can be read: "
                  + named(arrays)
                  + ". Save one as float32.")
          : origin.wrongOption(
              "there is no array '" + select.getFirst() + "'. Select from " + named(arrays) + ".");
    }
    return found.getFirst();
  }

  /// With this array used, and the rest of `all` left out.
  public Names names(List<NamedArray> all) {
    List<NamedArray> others = new ArrayList<>(all);
    others.remove(this);
    return new Names(List.of(name), false, described(others), List.of(), Map.of());
  }

  /// The values in a row of an array of this shape: all dimensions but the first.
  public static int columnCount(Origin origin, List<Long> shape) {
    if (shape.isEmpty()) {
      throw origin.refusal("the array is a single number. Save an array of rows and columns.");
    }
    long count = 1;
    for (long size : shape.subList(1, shape.size())) {
      if (size > Description.MOST_COLUMNS || count * size > Description.MOST_COLUMNS) {
        throw origin.refusal(
            "a row has more than " + Description.MOST_COLUMNS + " values. Save fewer columns.");
      }
      count *= size;
    }
    return (int) count;
  }

  private static String named(List<NamedArray> arrays) {
    return ColumnChoice.named(described(arrays), "no arrays");
  }

  private static List<Names.LeftOut> described(List<NamedArray> arrays) {
    return arrays.stream()
        .map(array -> new Names.LeftOut(array.name, array.typeName + array.shape))
        .toList();
  }
}
