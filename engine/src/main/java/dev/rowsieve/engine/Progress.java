package dev.rowsieve.engine;

/// Hears how far a fit has come. Calls come from any thread, one at a time, and must be quick.
@FunctionalInterface
public interface Progress {
  /// Each pass reports 0 rows first and `rowCount` last.
  ///
  /// @param step a label to show, such as `pass 1 of 2`
  void update(String step, long rowsDone, long rowCount);
}
