package dev.rowsieve.formats.io;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/// Writes rows chunk by chunk on several threads, with progress and cancellation.
///
/// @param step the label for progress reports
public record RowChunks(String step, long rowCount, int chunkRows, Resources resources) {
  /// Work on one chunk, on any thread.
  public interface Task<T> {
    T run(long firstRow, int count) throws IOException;
  }

  /// Takes the results in row order, on the calling thread.
  public interface Sink<T> {
    void accept(T result) throws IOException;
  }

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

  /// Holds two results for each thread at most. No task is running when this returns or throws.
  public <T> void map(Task<T> task, Sink<T> sink) throws IOException {
    ArrayDeque<Future<T>> pending = new ArrayDeque<>();
    resources.progress().update(step, 0, rowCount);
    try (ExecutorService workers = Executors.newFixedThreadPool(resources.threads())) {
      long submitted = 0;
      for (long done = 0; done < rowCount; ) {
        if (resources.cancellation().getAsBoolean()) {
          throw cancelled();
        }
        while (submitted < rowCount && pending.size() < 2L * resources.threads()) {
          long firstRow = submitted;
          int count = (int) Math.min(chunkRows, rowCount - firstRow);
          pending.add(workers.submit(() -> task.run(firstRow, count)));
          submitted += count;
        }
        sink.accept(await(pending.remove()));
        done = Math.min(rowCount, done + chunkRows);
        resources.progress().update(step, done, rowCount);
      }
    }
  }

  private static <T> T await(Future<T> future) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw cancelled();
    } catch (ExecutionException e) {
      switch (e.getCause()) {
        case IOException cause -> throw cause;
        case RuntimeException cause -> throw cause;
        case Error cause -> throw cause;
        case null, default -> throw new IllegalStateException(e);
      }
    }
  }

  private static RowsieveException cancelled() {
    return new RowsieveException(RowsieveException.Kind.CANCELLED, "writing was cancelled.");
  }
}
