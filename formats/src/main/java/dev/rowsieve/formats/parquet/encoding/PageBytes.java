package dev.rowsieve.formats.parquet.encoding;

/// The bytes of a page, decompressed.
public interface PageBytes {
  int size();

  /// Starts `cursor` at an offset. It reaches to the end of the page.
  ByteCursor open(ByteCursor cursor, long offset);
}
