package dev.rowsieve.engine.exec;

import dev.rowsieve.engine.RowSource;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;

/// Fetches the bytes of single rows. `rowNumbers` ascend.
@SuppressWarnings({"ArrayRecordComponent", "NonApiType"}) // A result must be serializable.
record PickRows(long[] rowNumbers) implements Job<ArrayList<byte[]>> {
  private static final int CHUNK_ROWS = 128;

  /// Puts the rows one after another in `target`.
  static void copy(Workers workers, RowSource source, long[] rowNumbers, MemorySegment target)
      throws IOException {
    long rowBytes = rowBytes(source);
    Fold.ChunkWork<Boolean> chunk =
        (reader, first, count) -> {
          int end = (int) first + count;
          int row = (int) first;
          while (row < end) {
            int run = 1;
            while (row + run < end && rowNumbers[row + run] == rowNumbers[row] + run) {
              run++;
            }
            reader.read(rowNumbers[row], run, target.asSlice(row * rowBytes, run * rowBytes));
            row += run;
          }
          return true;
        };
    workers.fold(
        rowNumbers.length, CHUNK_ROWS, Fold.of(_ -> Fold.Task.reading(source, chunk), _ -> {}));
  }

  private static long rowBytes(RowSource source) {
    return (long) source.columnCount() * source.precision().bytes();
  }

  @Override
  public Needs needs() {
    return Needs.ROWS;
  }

  @Override
  public boolean touches(long firstRow, long endRow) {
    return before(firstRow) < before(endRow);
  }

  private int before(long row) {
    int found = Arrays.binarySearch(rowNumbers, row);
    return found < 0 ? -found - 1 : found;
  }

  @Override
  public ArrayList<byte[]> run(Workers workers, Shard shard) throws IOException {
    ArrayList<byte[]> rows = new ArrayList<>();
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = shard.rows().newReader()) {
      MemorySegment row = arena.allocate(rowBytes(shard.rows()), Long.BYTES);
      for (int i = before(shard.firstRow()), end = before(shard.endRow()); i < end; i++) {
        reader.read(rowNumbers[i], 1, row);
        rows.add(row.toArray(ValueLayout.JAVA_BYTE));
      }
    }
    return rows;
  }

  @Override
  public ArrayList<byte[]> merge(ArrayList<byte[]> earlier, ArrayList<byte[]> later) {
    earlier.addAll(later);
    return earlier;
  }
}
