package dev.rowsieve.formats.parquet.footer;

import java.util.List;

/// A column as Parquet stores it: the values at one end of the schema's tree. Each entry has a
/// repetition level, which tells in which list on the path it starts an item (0 starts a row), and
/// a definition level, which counts the optional and repeated fields on the path that are present.
///
/// @param index its place among the leaves, which alone ties it to its pages
/// @param width the bytes of a value, as for [dev.rowsieve.formats.parquet.encoding.ValueDecoder]
/// @param isOptional whether a value itself may be null, and not only what holds it
/// @param maxDefinition the level of an entry that has a value
/// @param itemLevels for each list on the path, outermost first, the definition level from which an
///   entry lies in an item of it
public record Leaf(
    int index,
    PhysicalType physical,
    int width,
    LogicalType logical,
    boolean isOptional,
    int maxDefinition,
    List<Integer> itemLevels) {
  /// The number of lists on the path.
  public int maxRepetition() {
    return itemLevels.size();
  }

  /// How many lists have an item at this definition level. If that is not all, the next one is null
  /// or empty.
  public int depthAt(int definition) {
    int depth = 0;
    while (depth < itemLevels.size() && definition >= itemLevels.get(depth)) {
      depth++;
    }
    return depth;
  }
}
