package dev.rowsieve.engine.exec;

import java.io.IOException;
import java.io.Serializable;
import java.lang.foreign.Arena;
import java.util.Arrays;

/// Chooses the rows that a pass uses.
@FunctionalInterface
public interface RowFilter extends Serializable {
  /// Prepares one thread, for runs of up to `maxRows` rows of `shard`.
  Reader newReader(Shard shard, Arena arena, int maxRows);

  /// One thread's view of the choice.
  @FunctionalInterface
  interface Reader {
    /// A byte for each row, 0 if the row is used. The array is valid until the next call.
    byte[] flags(long firstRow, int count) throws IOException;
  }

  /// A choice that is held in memory.
  static RowFilter of(byte[] flags) {
    return (shard, arena, maxRows) ->
        (firstRow, count) -> Arrays.copyOfRange(flags, (int) firstRow, (int) firstRow + count);
  }
}
