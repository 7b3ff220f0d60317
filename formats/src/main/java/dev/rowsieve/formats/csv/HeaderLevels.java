package dev.rowsieve.formats.csv;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A header of several levels, as pandas writes one for a `MultiIndex`. The corner above the index
/// holds the levels' own names or nothing, and the line that names the index is optional.
///
/// ```text
///      ,    , load, load, temp
///      ,    , mean, max , mean
/// site , day,     ,     ,
/// ```
///
/// @param depth the lines that it takes, from the first of the sample
/// @param indexLevels the columns at the left that label the rows
record HeaderLevels(List<String> names, int depth, int indexLevels) {
  private static final int MOST_LEVELS = 8;

  /// Returns null unless the sample starts with such a header.
  static @Nullable HeaderLevels find(SampleGrid grid) {
    List<SampleLine> lines = grid.lines;
    int index = 1;
    while (index < grid.width && lines.getFirst().is(index, SampleLine.EMPTY)) {
      index++;
    }
    List<String> top = grid.texts(lines.getFirst());
    if (index >= grid.width || top.size() != grid.width) {
      return null;
    }
    List<String> labels = top.subList(index, grid.width);
    boolean repeats = new HashSet<>(labels).size() < labels.size();
    int levels = 0;
    while (levels < Math.min(MOST_LEVELS, lines.size() - 1)
        && isLevel(grid, levels, index, repeats)) {
      levels++;
    }
    if (levels < 2) {
      return null;
    }
    SampleLine below = lines.get(levels);
    boolean hasCorner = !top.getFirst().isEmpty();
    boolean namesIndex =
        below.filledWidth() <= index
            && below.width() == grid.width
            && below.count(SampleLine.NUMBER) == 0
            && !(hasCorner && below.digits()[0] > 0)
            && levels + 1 < lines.size();
    boolean hasIndex =
        namesIndex
            || (hasCorner
                ? repeats && grid.counts(0, 0)
                : below.filledWidth() > index && !below.is(0, SampleLine.EMPTY));
    if (!hasIndex) {
      return null;
    }
    List<String> names = joined(grid, top, lines.subList(1, levels));
    for (int column = 0; column < index; column++) {
      names.set(column, namesIndex ? grid.texts(below).get(column) : "");
    }
    return new HeaderLevels(names, levels + (namesIndex ? 1 : 0), index);
  }

  /// A level below the first holds numbers only where it has to tell repeated labels apart.
  private static boolean isLevel(SampleGrid grid, int place, int index, boolean repeats) {
    SampleLine line = grid.lines.get(place);
    boolean hasCorner = !grid.lines.getFirst().is(0, SampleLine.EMPTY);
    boolean mayHoldNumbers =
        repeats
            && (!hasCorner
                || grid.numeric.get(0)
                || distinct(grid.texts(line)) < line.width() - line.count(SampleLine.EMPTY));
    long labels =
        IntStream.range(index, grid.width)
            .filter(column -> !line.is(column, SampleLine.EMPTY))
            .count();
    return line.width() == grid.width
        && line.is(0, hasCorner ? SampleLine.WORD : SampleLine.EMPTY)
        && IntStream.range(1, index).allMatch(column -> line.is(column, SampleLine.EMPTY))
        && (place == 0 ? 1 : 2) * labels >= grid.width - index
        && (mayHoldNumbers || (line.count(SampleLine.NUMBER) == 0 && grid.isWordy(line)));
  }

  /// Adds the lower levels to each name that several columns have, as in `load.max`, if that tells
  /// them apart.
  static List<String> joined(SampleGrid grid, List<String> top, List<SampleLine> lower) {
    List<String> names = new ArrayList<>(top);

    Set<String> seen = new HashSet<>();
    Set<String> repeated = new HashSet<>();
    top.stream().filter(name -> !name.isEmpty() && !seen.add(name)).forEach(repeated::add);
    for (SampleLine line : lower) {
      List<String> level = grid.texts(line);
      for (int column = 0; column < Math.min(top.size(), level.size()); column++) {
        if (repeated.contains(top.get(column)) && !level.get(column).isEmpty()) {
          names.set(column, names.get(column) + "." + level.get(column));
        }
      }
    }
    return distinct(names) > distinct(top) ? names : new ArrayList<>(top);
  }

  /// Counts the different names that are not empty.
  static int distinct(List<String> names) {
    return (int) names.stream().filter(name -> !name.isEmpty()).distinct().count();
  }
}
