package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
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

  /// The copies of an id that exist at once while it is written as text, with a collector's slack.
  private static final int ID_COPIES = 24;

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
    return ofRows(columnCount).least() + ofNames(columnCount);
  }

  /// Throws unless there is room for the names of a table's columns. The refusal names what the
  /// whole command needs.
  ///
  /// @param precision is asked only then. It may be higher than that of the columns which are used
  public static void requireRoomToOpen(
      OpeningBudget budget, int columnCount, Supplier<Precision> precision) {
    if (!budget.allows(ofNames(columnCount))) {
      throw MemoryNeed.of(
              describeTable(columnCount), onceOpen(budget, columnCount, precision.get()))
          .refusal(budget.file(), budget.resources());
    }
  }

  /// What a whole command needs for a table of this width.
  public static double onceOpen(OpeningBudget budget, int columnCount, Precision precision) {
    return most(columnCount) + budget.work().need(columnCount, precision).least();
  }

  /// For a table whose data columns have not been chosen yet.
  public static String describeTable(int columnCount) {
    return "a table of about " + columnCount + " columns";
  }

  /// What it takes to write the ids of a row, if the longest has so many bytes.
  public static long ofId(long bytes, int idCount) {
    return ID_COPIES * bytes * idCount;
  }

  /// For one read in order, without the names.
  public static MemoryNeed ofRows(int columnCount) {
    return MemoryNeed.of(
        "reading " + (columnCount == 0 ? "the input" : columnCount + " columns"),
        DECODER_BYTES + (double) VALUE_BYTES * columnCount);
  }

  /// What the description of a table holds for as long as the input is open.
  public static double ofNames(Description matrix) {
    return ofNames(matrix.columnNames().size() + matrix.names().leftOut().size());
  }

  public static double ofNames(int columnCount) {
    return (double) NAME_BYTES * columnCount;
  }
}
