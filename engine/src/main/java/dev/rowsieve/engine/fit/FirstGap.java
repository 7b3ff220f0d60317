package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.SparseRows;
import java.io.IOException;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;

/// Reads the rows before `endRow` of a site that refuses gaps, and gives the refusal of the first.
/// A sample skips rows, and shards on other machines fail in any order, so the gap that stops a fit
/// need not be the input's first.
record FirstGap(long endRow) implements Job<FirstGap.Place> {
  private static final long READ_BYTES = 256 << 10;
  private static final int CHUNK_READS = 16;
  private static final Place NOWHERE = new Place(Long.MAX_VALUE, 0);

  record Place(long row, int column) implements Serializable {}

  /// `failure`, unless it names a gap and `rows` has an earlier one.
  static RowsieveException refusal(RowsieveException failure, Workers workers, Site rows)
      throws IOException {
    if (!(failure.getCause() instanceof GapRule.GapFound gap) || gap.row() <= 0) {
      return failure;
    }
    Place first = rows.run(workers.reporting("finding the first gap"), new FirstGap(gap.row()));
    return first.row() < gap.row() ? GapRule.refusal(first.row(), first.column()) : failure;
  }

  @Override
  public Needs needs() {
    return Needs.ROWS;
  }

  @Override
  public boolean touches(long firstRow, long shardEnd) {
    return firstRow < endRow;
  }

  @Override
  public Place run(Workers workers, Shard shard) throws IOException {
    RowSource rows = shard.rows();
    SparseRows entries = SparseRows.of(rows);
    long rowBytes = MatrixShape.of(rows).rowBytes();
    int readRows =
        entries != null ? SparseRows.BLOCK_ROWS : (int) Math.max(1, READ_BYTES / rowBytes);
    Fold.Tasks<Integer> tasks =
        arena ->
            entries != null
                ? sparse(entries.readers().get())
                : dense(rows, readRows, arena.allocate(readRows * rowBytes, Long.BYTES));
    try {
      workers.fold(
          shard.firstRow(),
          Math.min(endRow, shard.endRow()),
          CHUNK_READS * readRows,
          Fold.of(tasks, _ -> {}));
      return NOWHERE;
    } catch (RowsieveException e) {
      if (e.getCause() instanceof GapRule.GapFound gap) {
        return new Place(gap.row(), gap.column());
      }
      throw e;
    }
  }

  private static Fold.Task<Integer> dense(RowSource rows, int readRows, MemorySegment buffer)
      throws IOException {
    return Fold.Task.reading(
        rows,
        (reader, firstRow, count) -> {
          for (int done = 0; done < count; done += readRows) {
            reader.read(firstRow + done, Math.min(readRows, count - done), buffer);
          }
          return count;
        });
  }

  private static Fold.Task<Integer> sparse(SparseRows.Reader reader) {
    return (firstRow, count) -> {
      int done = 0;
      while (done < count) {
        done +=
            reader.read(firstRow + done, Math.min(SparseRows.BLOCK_ROWS, count - done)).rowCount();
      }
      return count;
    };
  }

  @Override
  public Place merge(Place earlier, Place later) {
    return earlier.row() <= later.row() ? earlier : later;
  }
}
