package dev.rowsieve.formats.store.read;

import org.jspecify.annotations.Nullable;

/// The rows of a chunked array in order, some at a time, with the elements as they are stored.
interface Slabs extends AutoCloseable {
  /// What a slab should hold, where chunks and rows are smaller.
  int USUAL_BYTES = 1 << 20;

  /// Rows that lie side by side from the start of `bytes`.
  @SuppressWarnings("ArrayRecordComponent")
  record Slab(byte[] bytes, int rowCount) {}

  /// Null at the end. A slab is valid until the next call.
  @Nullable Slab next();

  @Override
  void close();
}
