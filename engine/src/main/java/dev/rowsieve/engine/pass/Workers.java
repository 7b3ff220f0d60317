package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Runs folds on threads. Chunks are merged in row order whichever thread finishes first, so the
/// result does not depend on the number of threads.
///
/// Workers are never interrupted, because an interrupt closes a file channel for all its users.
public final class Workers {
  private final Resources resources;
  private final @Nullable String step;

  public Workers(Resources resources) {
    this(resources, null);
  }

  private Workers(Resources resources, @Nullable String step) {
    this.resources = resources;
    this.step = step;
  }

  /// The same workers, reporting their progress under this label.
  public Workers reporting(String step) {
    return new Workers(resources, step);
  }

  public int threads() {
    return resources.threads();
  }

  /// Returns, or throws the first failure, only when every thread has stopped.
  public <P> void fold(long rowCount, int chunkRows, Fold<P> fold) throws IOException {
    Run<P> run = new Run<>(rowCount, chunkRows, fold);
    report(0, rowCount);
    List<Thread> threads = new ArrayList<>();
    try {
      for (int i = 1; i < Math.min(threads(), run.chunkCount); i++) {
        Thread thread = new Thread(run, "rowsieve-worker-" + i);
        thread.setDaemon(true);
        thread.start();
        threads.add(thread);
      }
    } catch (OutOfMemoryError noMoreThreads) {
      run.fail(noMoreThreads);
    }
    run.run();
    for (Thread thread : threads) {
      run.awaitEnd(thread);
    }
    run.finish();
  }

  private void report(long rowsDone, long rowCount) {
    if (step != null) {
      resources.progress().update(step, rowsDone, rowCount);
    }
  }

  private static RowsieveException cancellation() {
    return new RowsieveException(RowsieveException.Kind.CANCELLED, "the fit was cancelled.");
  }

  private final class Run<P> implements Runnable {
    private final long rowCount;
    private final int chunkRows;
    private final long chunkCount;
    private final Fold<P> fold;
    private final Map<Long, P> finished = new HashMap<>();
    private long started;
    private long merged;
    private @Nullable Throwable failure;
    private boolean interrupted;

    Run(long rowCount, int chunkRows, Fold<P> fold) {
      this.rowCount = rowCount;
      this.chunkRows = chunkRows;
      this.fold = fold;
      chunkCount = Math.ceilDiv(rowCount, chunkRows);
    }

    @Override
    public void run() {
      try (Arena arena = Arena.ofConfined();
          Fold.Task<P> task = fold.newTask(arena)) {
        for (long chunk = claim(); chunk >= 0; chunk = claim()) {
          long first = chunk * chunkRows;
          deliver(chunk, task.run(first, (int) Math.min(chunkRows, rowCount - first)));
        }
      } catch (Throwable e) {
        fail(e);
      }
    }

    /// The next chunk, or -1. Waiting bounds the results that queue behind a slow chunk.
    private synchronized long claim() {
      while (failure == null && started < chunkCount && started - merged >= 3L * threads()) {
        try {
          wait();
        } catch (InterruptedException e) {
          noteInterrupt();
        }
      }
      if (resources.cancellation().getAsBoolean()) {
        fail(cancellation());
      }
      return failure == null && started < chunkCount ? started++ : -1;
    }

    private synchronized void deliver(long chunk, P partial) {
      finished.put(chunk, partial);
      for (P next = finished.remove(merged); next != null; next = finished.remove(merged)) {
        fold.merge(next);
        merged++;
        report(Math.min(rowCount, merged * chunkRows), rowCount);
      }
      notifyAll();
    }

    synchronized void fail(Throwable e) {
      if (failure == null) {
        failure = e;
      }
      notifyAll();
    }

    private synchronized void noteInterrupt() {
      interrupted = true;
      fail(cancellation());
    }

    void awaitEnd(Thread thread) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          noteInterrupt();
        }
      }
    }

    synchronized void finish() throws IOException {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      if (failure instanceof RuntimeException e) {
        throw e;
      } else if (failure instanceof Error e) {
        throw e;
      } else if (failure != null) {
        throw failure instanceof IOException e ? e : new IOException(failure);
      }
    }
  }
}
