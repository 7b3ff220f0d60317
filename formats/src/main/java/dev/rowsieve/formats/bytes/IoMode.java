package dev.rowsieve.formats.bytes;

/// How the bytes of an input reach memory. It never changes the result.
public enum IoMode {
  /// Chooses `READ` for rows, since a page's first touch through a mapping costs more than reading
  /// it, and `MMAP` for data stored by column that fits the page cache. Rows that are not cached
  /// are fetched ahead of the scan.
  AUTO,
  /// Copies from a window of the file that is mapped into memory.
  MMAP,
  /// Positional reads, and nothing else.
  READ
}
