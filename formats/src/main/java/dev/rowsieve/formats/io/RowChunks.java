package dev.rowsieve.formats.io;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.Workers;
import java.io.IOException;

/// Writes rows chunk by chunk on several threads, with progress and cancellation.
///
/// @param step the label for progress reports
public record RowChunks(String step, long rowCount, int chunkRows, Resources resources) {

  /// Work on one chunk that leaves nothing to do in order.
  public interface Action {
    void run(long firstRow, int count) throws IOException;
  }

  public void forEach(Action action) throws IOException {
    map(
        (firstRow, count) -> {
          action.run(firstRow, count);
          return count;
        },
        count -> {});
  }

  /// `task` runs on any thread. None is running when this returns or throws.
  public <T> void map(Fold.Task<T> task, Fold.Sink<T> sink) throws IOException {
    new Workers(resources).reporting(step).fold(rowCount, chunkRows, Fold.of(arena -> task, sink));
  }
}
