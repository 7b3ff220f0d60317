package dev.rowsieve.formats.store.read;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.codec.ChunkBuffer;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.store.ChunkedArray;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.table.NamedArray;
import dev.rowsieve.formats.table.Quoted;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// The rows of an array of numbers, decoded on all threads that the budget has room for.
public final class ArrayRows {
  /// Slabs, chunk indexes and the reader of ids.
  private static final long OTHER_BYTES = 8 * MemoryNeed.MEBIBYTE;

  private ArrayRows() {}

  /// Rows that lie side by side from `position` on, as they are stored.
  public static Batch batch(ChunkedArray array, long position, long firstRow, long rowCount) {
    ElementType.Numbers numbers = (ElementType.Numbers) array.type();
    ValueRun values = new ValueRun(position, numbers.type(), numbers.order());
    return new Batch.ByRow(firstRow, rowCount, values, ValueRun.NO_NULLS);
  }

  /// Starts on the first row.
  ///
  /// @param sharers how many arrays are read at once, and so share the memory
  /// @param meaning turns stored values into those that they stand for
  public static RowFeed feed(
      ChunkedArray array, ReadContext context, int sharers, UnaryOperator<Batch> meaning) {
    int columnCount = NamedArray.columnCount(array.source(), array.shape());
    if (array.length() == 0 || columnCount == 0) {
      return new BatchFeed(columnCount, context, () -> null);
    }
    long _ = context.rowBytes(columnCount);
    requireRoom(array, context, sharers);
    Slabs slabs = slabs(new ChunkGrid(array), context, context.memory() / sharers);
    return new BatchFeed(
        columnCount,
        context,
        new BatchFeed.BatchSupplier() {
          private long row;

          @Override
          public BatchFeed.@Nullable LoadedBatch next() {
            Slabs.Slab slab = slabs.next();
            if (slab == null) {
              return null;
            }
            Batch rows = meaning.apply(batch(array, 0, row, slab.rowCount()));
            row += slab.rowCount();
            return new BatchFeed.LoadedBatch(rows, ByteAccess.of(slab.bytes()));
          }

          @Override
          public void close() {
            slabs.close();
          }
        });
  }

  /// Whole bands are cheaper than tiles, even on half of the threads.
  private static Slabs slabs(ChunkGrid grid, ReadContext context, long memory) {
    int all = context.resources().threads();
    for (int threads = all; 2 * threads > all; threads--) {
      if (BandSlabs.fit(grid, threads, memory)) {
        return new BandSlabs(grid, threads);
      }
    }
    return new TileSlabs(grid, context, memory);
  }

  /// Throws unless a chunk of each of the `sharers` can be held as it is stored and as it is
  /// decoded, with slack for a collector.
  static void requireRoom(ChunkedArray array, ReadContext context, int sharers) {
    int bytes = array.layout().bytes();
    String work =
        "decoding a chunk of "
            + Math.ceilDiv(bytes, MemoryNeed.MEBIBYTE)
            + " MiB of "
            + Quoted.whole(array.path());
    double need = 1.25 * sharers * (double) ChunkBuffer.memory(bytes) + OTHER_BYTES;
    try {
      Resources _ =
          new MemoryNeed(work, ", or save it in smaller chunks", need, 0)
              .within(context.resources());
    } catch (RowsieveException e) {
      throw new RowsieveException(
          e.kind(), array.source().name(), String.valueOf(e.getMessage()), null);
    }
  }
}
