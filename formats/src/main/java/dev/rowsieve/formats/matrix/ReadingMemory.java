package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.bytes.OpeningBudget;
import java.util.function.Supplier;

/// The least memory in which a matrix can be read. Decoders take more if the budget has it, as
/// [ReadContext#memory] says.
public final class ReadingMemory {
  /// One piece of the input as it is stored and as it is decoded, and one chunk of output.
  private static final long DECODER_BYTES = 16 * MemoryNeed.MEBIBYTE;

  /// A value as a double in a few buffers, and as text.
  private static final int VALUE_BYTES = 96;

  /// A column's name, type and place, in the input's metadata and in the output's.
  private static final int NAME_BYTES = 1024;

  /// A shard's path, version and counts, and its lines in the summary and the report.
  private static final int SHARD_BYTES = 2048;

  private ReadingMemory() {}

  /// What is held for as long as an input of so many shards is open.
  public static MemoryNeed ofShards(int count) {
    return MemoryNeed.of("listing " + count + " shards", (double) SHARD_BYTES * count);
  }

  /// For one read in order.
  public static MemoryNeed of(Description matrix) {
    return ofRows(Math.max(0, matrix.columnCount())).plus(ofNames(matrix), 0);
  }

  /// For a matrix of this width in the most demanding format.
  public static double most(int columnCount) {
    return ofRows(columnCount).least() + (double) NAME_BYTES * columnCount;
  }

  /// Throws unless there is room for the names of a table's columns, and for `heldBytes` of its
  /// start. The refusal names what the whole command needs.
  ///
  /// @param precision is asked only then. It may be higher than that of the columns which are used
  public static void requireRoomToOpen(
      OpeningBudget budget, int columnCount, double heldBytes, Supplier<Precision> precision) {
    double opening = heldBytes + (double) NAME_BYTES * columnCount;
    if (!budget.allows(opening)) {
      double later = most(columnCount) + budget.work().need(columnCount, precision.get()).least();
      Resources _ =
          MemoryNeed.of("a table of about " + columnCount + " columns", Math.max(opening, later))
              .within(budget.resources());
    }
  }

  /// For one read in order, without the names.
  public static MemoryNeed ofRows(int columnCount) {
    return MemoryNeed.of(
        "reading " + (columnCount == 0 ? "the input" : columnCount + " columns"),
        DECODER_BYTES + (double) VALUE_BYTES * columnCount);
  }

  /// What the description of a table holds for as long as the input is open.
  public static double ofNames(Description matrix) {
    return (double) NAME_BYTES * (matrix.columnNames().size() + matrix.names().leftOut().size());
  }
}
