package dev.rowsieve.engine.pass;

/// Decides on rows by their figures.
@FunctionalInterface
public interface Judge {
  /// Fills in `count` flags, 0 for a row that is retained. Entry 0 is about row `firstRow`.
  void flag(Measures rows, long firstRow, int count, byte[] flags);
}
