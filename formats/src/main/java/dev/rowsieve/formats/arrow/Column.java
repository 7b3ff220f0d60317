package dev.rowsieve.formats.arrow;

/// A top-level field of a schema.
///
/// @param stored the flatbuffer of the field, or of its list's items
/// @param offsetBytes the size of each offset of a list of variable length; otherwise 0
/// @param start where its parts begin in every record batch
record Column(
    dev.rowsieve.formats.table.Field field,
    org.apache.arrow.flatbuf.Field stored,
    int offsetBytes,
    Slot start) {
  /// A place in the flat lists of a record batch.
  ///
  /// @param buffer does not count the data buffers of view fields, whose number varies by batch
  /// @param views how many view fields come before
  record Slot(int node, int buffer, int views) {}
}
