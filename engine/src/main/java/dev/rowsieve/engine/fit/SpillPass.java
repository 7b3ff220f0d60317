package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Progress;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.refusal.StaleCheckpoint;
import dev.rowsieve.engine.spill.RowSpill;
import java.io.IOException;
import java.io.Writer;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/// The one read of an input that copies its rows to a spill. `onAdvance` runs whenever the spill's
/// extent has grown.
public record SpillPass(Workers workers, RowSpill spill, Runnable onAdvance) {
  /// Long, so that a thread's reader decodes whole batches of the input.
  private static final int CHUNK_BLOCKS = 128;

  /// Copies the rows that the spill lacks, on all threads.
  public void run(RowSource source) throws IOException {
    int blockRows = spill.extent().blockRows();
    Fold.Tasks<Integer> tasks =
        arena -> {
          RowSpill.Writer writer = spill.new Writer(arena);
          return Fold.Task.reading(
              source,
              (reader, firstRow, count) -> {
                for (int done = 0; done < count; done += blockRows) {
                  int rows = Math.min(blockRows, count - done);
                  reader.read(firstRow + done, rows, writer.rows());
                  writer.write(firstRow + done, rows);
                }
                return count;
              });
        };
    Fold.Sink<Integer> sink =
        count -> {
          spill.advance(count);
          onAdvance.run();
        };
    workers.fold(
        spill.rowCount(), source.rowCount(), CHUNK_BLOCKS * blockRows, Fold.of(tasks, sink));
    spill.complete();
  }

  /// Copies a stream, and returns how many rows it delivered. Rows that the spill already has must
  /// come again unchanged, unless it has them all and the stream is empty.
  public long run(RowStream stream) throws IOException {
    RowSpill.Extent earlier = spill.extent();
    long rowBytes = (long) stream.columnCount() * stream.precision().bytes();
    long done = 0;
    workers.report(0, Progress.UNKNOWN);
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader stored = spill.newReader()) {
      RowSpill.Writer writer = spill.new Writer(arena);
      MemorySegment copy = arena.allocate(writer.rows().byteSize());
      int count = earlier.blockRows();
      while (count == earlier.blockRows() && (count = fill(stream, count, writer.rows())) > 0) {
        if (done >= earlier.rowCount() && !earlier.complete()) {
          writer.write(done, count);
          spill.advance(count);
          // A checkpoint of an unfinished spill must end with a whole block.
          if (count == earlier.blockRows()) {
            onAdvance.run();
          }
        } else {
          requireSame(done + count <= earlier.rowCount(), done);
          stored.read(done, count, copy);
          requireSame(
              MemorySegment.mismatch(copy, 0, count * rowBytes, writer.rows(), 0, count * rowBytes)
                  < 0,
              done);
        }
        done += count;
        workers.report(done, Progress.UNKNOWN);
      }
    }
    requireSame(done >= earlier.rowCount() || (done == 0 && earlier.complete()), done);
    spill.complete();
    workers.report(spill.rowCount(), spill.rowCount());
    return done;
  }

  /// Reads `wanted` rows, or fewer at the end of the stream.
  private int fill(RowStream stream, int wanted, MemorySegment target) throws IOException {
    long rowBytes = (long) stream.columnCount() * stream.precision().bytes();
    int filled = 0;
    while (filled < wanted) {
      workers.checkCancellation();
      int count = stream.read(wanted - filled, target.asSlice(filled * rowBytes));
      if (Objects.checkIndex(count, wanted - filled + 1) == 0) {
        break;
      }
      filled += count;
    }
    return filled;
  }

  private static void requireSame(boolean same, long row) {
    if (!same) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          "the input has changed since the checkpoint, at row "
              + row
              + " or soon after. Send the same rows again, or start afresh.",
          new StaleCheckpoint());
    }
  }
}
