package dev.rowsieve.engine.exec;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// One fold in progress. Each thread that runs it takes chunks until none is left.
///
/// Workers are never interrupted, because an interrupt closes a file channel for all its users.
final class FoldRun<P> implements Runnable {
  private final Workers workers;
  private final long firstRow;
  private final long rowCount;
  private final int chunkRows;
  private final long chunkCount;
  private final Map<Long, P> finished = new HashMap<>();

  /// Null once the run is over, so that a task still queued in an executor holds nothing.
  private @Nullable Fold<P> fold;

  private long started;
  private long merged;
  private int working;
  private @Nullable Throwable failure;
  private long failedChunk;

  FoldRun(Workers workers, long firstRow, long rowCount, int chunkRows, Fold<P> fold) {
    this.workers = workers;
    this.firstRow = firstRow;
    this.rowCount = rowCount;
    this.chunkRows = chunkRows;
    this.fold = fold;
    chunkCount = Math.ceilDiv(rowCount - firstRow, chunkRows);
  }

  long chunkCount() {
    return chunkCount;
  }

  @Override
  public void run() {
    Fold<P> work = enter();
    if (work == null) {
      return;
    }
    long chunk = -1;
    try (Arena arena = Arena.ofConfined();
        Fold.Task<P> task = work.tasks().newTask(arena)) {
      while ((chunk = claim()) >= 0) {
        long first = firstRow + chunk * chunkRows;
        deliver(work, chunk, task.run(first, (int) Math.min(chunkRows, rowCount - first)));
      }
    } catch (Throwable e) {
      fail(Thread.currentThread().isInterrupted() ? Workers.cancellation() : e, chunk);
    } finally {
      leave();
    }
  }

  private synchronized @Nullable Fold<P> enter() {
    if (fold == null || failure != null || started == chunkCount) {
      return null;
    }
    working++;
    return fold;
  }

  private synchronized void leave() {
    working--;
    notifyAll();
  }

  /// The next chunk, or -1. Waiting bounds the results that queue behind a slow chunk.
  private synchronized long claim() {
    try {
      while (failure == null
          && started < chunkCount
          && started - merged >= (long) Fold.PARTIALS_PER_THREAD * workers.threads()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    workers.checkCancellation();
    return failure == null && started < chunkCount ? started++ : -1;
  }

  private synchronized void deliver(Fold<P> work, long chunk, P partial) throws IOException {
    finished.put(chunk, partial);
    for (P next = finished.remove(merged); next != null; next = finished.remove(merged)) {
      work.sink().accept(next);
      merged++;
      workers.report(Math.min(rowCount, firstRow + merged * chunkRows), rowCount);
    }
    notifyAll();
  }

  void fail(Throwable e) {
    fail(e, -1);
  }

  /// Chunks start in order and none is abandoned, so the earliest that fails is the same at any
  /// thread count. A failure outside any chunk has the number -1.
  private synchronized void fail(Throwable e, long chunk) {
    if (failure == null || (chunk >= 0 && chunk < failedChunk)) {
      failure = e;
      failedChunk = chunk;
    }
    notifyAll();
  }

  /// Waits for every thread that took part, and for the end of `threads`. Throws the first failure.
  void finish(List<Thread> threads) throws IOException {
    boolean interrupted = false;
    while (true) {
      try {
        awaitWorkers();
        for (Thread thread : threads) {
          thread.join();
        }
        break;
      } catch (InterruptedException e) {
        interrupted = true;
        fail(Workers.cancellation());
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    rethrow();
  }

  private synchronized void awaitWorkers() throws InterruptedException {
    while (working > 0) {
      wait();
    }
    fold = null;
    finished.clear();
  }

  private synchronized void rethrow() throws IOException {
    if (failure instanceof RuntimeException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    } else if (failure != null) {
      throw failure instanceof IOException e ? e : new IOException(failure);
    }
  }
}
