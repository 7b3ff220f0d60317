package dev.rowsieve.formats.store;

import java.util.List;

/// An array of any number of dimensions.
public non-sealed interface StoreArray extends StoreNode {
  List<Long> shape();

  ElementType type();

  /// Finds how the elements are stored, and refuses a way that cannot be read. Call it only for at
  /// least one dimension.
  ChunkedArray open();
}
