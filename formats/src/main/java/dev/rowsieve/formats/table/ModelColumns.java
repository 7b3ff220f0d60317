package dev.rowsieve.formats.table;

import dev.rowsieve.engine.Missing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What a model knows of the input that it was fitted to, for reading more of the same. The first
/// shard of an input stands in for a model when the others are read.
///
/// @param names its number columns, or its list column
/// @param mustMatch whether a table of number columns must have all of them
/// @param countsFromZero whether it was LIBSVM text with an index 0
/// @param array its path in an HDF5 or Zarr store; otherwise null
/// @param mayLack whether a table may lack some of them after all, which are then read as gaps
public record ModelColumns(
    int columnCount,
    List<String> names,
    boolean mustMatch,
    boolean countsFromZero,
    @Nullable String array,
    boolean mayLack) {
  public ModelColumns(
      int columnCount,
      List<String> names,
      boolean mustMatch,
      boolean countsFromZero,
      @Nullable String array) {
    this(columnCount, names, mustMatch, countsFromZero, array, false);
  }

  public ModelColumns(
      int columnCount, List<String> names, boolean mustMatch, boolean countsFromZero) {
    this(columnCount, names, mustMatch, countsFromZero, null);
  }

  /// The same columns, for a model that treats gaps by this rule.
  public ModelColumns under(Missing rule) {
    return new ModelColumns(columnCount, names, mustMatch, countsFromZero, array, fillsGaps(rule));
  }

  public static boolean fillsGaps(Missing rule) {
    return rule == Missing.MODEL || rule == Missing.MEAN;
  }
}
