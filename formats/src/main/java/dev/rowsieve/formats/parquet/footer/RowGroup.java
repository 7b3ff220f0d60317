package dev.rowsieve.formats.parquet.footer;

import java.util.ArrayList;
import java.util.List;

/// Consecutive rows, and the chunks of some of their leaves.
///
/// @param sorting the leaves by which the rows are sorted, the first of which counts most
public record RowGroup(long rowCount, List<ColumnChunk> chunks, List<SortKey> sorting) {
  /// Sorts by the [Leaf] whose index is `leaf`.
  public record SortKey(int leaf, boolean isDescending, boolean hasNullsFirst) {}

  /// Reads a list of the struct SortingColumn.
  static List<SortKey> readSorting(ThriftReader in) {
    List<SortKey> keys = new ArrayList<>();
    for (int left = in.structs(); left > 0; left--) {
      int leaf = 0;
      boolean isDescending = false;
      boolean hasNullsFirst = false;
      for (int id = in.field(0); id != 0; id = in.field(id)) {
        switch (id) {
          case 1 -> leaf = in.int32();
          case 2 -> isDescending = in.bool();
          case 3 -> hasNullsFirst = in.bool();
          default -> in.skip();
        }
      }
      keys.add(new SortKey(leaf, isDescending, hasNullsFirst));
    }
    return keys;
  }
}
