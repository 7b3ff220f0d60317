package dev.rowsieve.engine;

/// Hears how far a fit has come. Calls come from any thread, one at a time, and must be quick.
@FunctionalInterface
public interface Progress {
  /// The `rowCount` of a stream that has not ended.
  long UNKNOWN = -1;

  /// Each step first reports the rows that an earlier run did, usually 0, and last `rowCount`.
  ///
  /// @param step a label to show, such as `pass 1 of 2`
  void update(String step, long rowsDone, long rowCount);
}
