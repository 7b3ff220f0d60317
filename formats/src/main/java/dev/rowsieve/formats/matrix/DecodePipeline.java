package dev.rowsieve.formats.matrix;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.exec.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Decodes the pieces of an input on several threads, and hands them over in order. The calling
/// thread alone takes pieces from the input, and decodes too whenever it would have to wait.
public final class DecodePipeline<S extends DecodePipeline.Piece> implements AutoCloseable {
  /// The buffers for one piece of the input. They are reused for later pieces.
  public interface Piece extends AutoCloseable {
    /// Takes the next piece of the input, on the calling thread. Returns false at the end.
    boolean load();

    /// Whether what was loaded is far larger than usual. No other piece is then loaded until this
    /// one has been handed over, and its buffers are not kept.
    default boolean isOutsized() {
      return false;
    }

    /// Decodes the piece that was loaded, on any thread.
    void decode();

    @Override
    default void close() {}
  }

  private record PendingPiece<S>(S piece, FutureTask<Boolean> task) {}

  private final Supplier<S> newPiece;
  private final int depth;
  private final @Nullable ExecutorService helpers;
  private final List<S> pieces = new ArrayList<>();
  private final Deque<S> idle = new ArrayDeque<>();
  private final Deque<PendingPiece<S>> jobs = new ArrayDeque<>();
  private @Nullable S current;
  private boolean ended;
  private @Nullable RuntimeException loadFailure;

  public DecodePipeline(int threads, Supplier<S> newPiece) {
    this.newPiece = newPiece;
    depth = depth(threads);
    helpers =
        threads == 1
            ? null
            : Executors.newFixedThreadPool(
                threads - 1, Thread.ofPlatform().daemon().name("rowsieve-decoder-", 1).factory());
  }

  /// The most pieces that exist at once.
  public static int depth(int threads) {
    return threads == 1 ? 1 : threads + 2;
  }

  /// The next piece, decoded, or null at the end. It is valid until the next call. A failure is
  /// thrown when its piece's turn comes.
  public @Nullable S next() {
    if (current != null && current.isOutsized()) {
      pieces.remove(current);
      current.close();
    } else if (current != null) {
      idle.push(current);
    }
    current = null;
    load();
    PendingPiece<S> first = jobs.peek();
    if (first == null) {
      if (loadFailure != null) {
        throw loadFailure;
      }
      return null;
    }
    for (Iterator<PendingPiece<S>> others = jobs.iterator();
        !first.task.isDone() && others.hasNext(); ) {
      // Does nothing if a helper has begun it.
      others.next().task.run();
    }
    await(jobs.remove().task);
    current = first.piece;
    return current;
  }

  private void load() {
    while (!ended
        && jobs.size() < depth
        && (jobs.isEmpty() || !jobs.getLast().piece.isOutsized())) {
      if (idle.isEmpty()) {
        pieces.add(newPiece.get());
        idle.push(pieces.getLast());
      }
      S piece = idle.pop();
      try {
        ended = !piece.load();
      } catch (RuntimeException e) {
        loadFailure = e;
        ended = true;
      }
      if (!ended) {
        jobs.add(new PendingPiece<>(piece, new FutureTask<>(piece::decode, true)));
        if (helpers != null) {
          helpers.execute(jobs.getLast().task);
        }
      }
    }
  }

  /// Waits for a task, and throws what it threw.
  public static void await(FutureTask<Boolean> task) {
    try {
      task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Workers.cancellation();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException failure) {
        throw failure;
      }
      throw (Error) requireNonNull(e.getCause());
    }
  }

  /// Waits for the pieces that are being decoded.
  @Override
  public void close() {
    for (PendingPiece<S> job : jobs) {
      job.task.cancel(false);
    }
    if (helpers != null) {
      helpers.close();
    }
    pieces.forEach(Piece::close);
    pieces.clear();
  }
}
