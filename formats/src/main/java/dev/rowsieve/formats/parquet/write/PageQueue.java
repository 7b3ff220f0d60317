package dev.rowsieve.formats.parquet.write;

import dev.rowsieve.formats.matrix.DecodePipeline;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/// Encodes pages on several threads, and takes the steps that write them in order, on the calling
/// thread. That thread encodes too whenever it would have to wait.
final class PageQueue implements AutoCloseable {
  @FunctionalInterface
  interface Step {
    void take() throws IOException;
  }

  /// A step with no page has nothing to wait for.
  private record Pending(@Nullable DraftPage page, FutureTask<Boolean> encoded, Step step) {}

  /// A page with more than this holds a very long value or dictionary. Its arrays are not kept.
  private static final int LARGEST_KEPT = 4 * ColumnWriter.PAGE_BYTES;

  private final int depth;
  private final @Nullable ExecutorService helpers;
  private final Set<DraftPage> pages = new HashSet<>();
  private final Deque<DraftPage> idle = new ArrayDeque<>();
  private final Deque<Pending> queue = new ArrayDeque<>();

  PageQueue(int threads) {
    depth = DecodePipeline.depth(threads);
    helpers =
        threads == 1
            ? null
            : Executors.newFixedThreadPool(
                threads - 1, Thread.ofPlatform().daemon().name("rowsieve-encoder-", 1).factory());
  }

  /// A page to fill. It must be submitted before the next is taken.
  DraftPage take() throws IOException {
    while (idle.isEmpty() && pages.size() == depth) {
      finishFirst();
    }
    DraftPage page = idle.isEmpty() ? new DraftPage() : idle.pop();
    pages.add(page);
    return page;
  }

  /// Takes `step` once the page is encoded and all earlier steps are taken.
  void submit(DraftPage page, Step step) throws IOException {
    boolean isOversize = page.values.size > LARGEST_KEPT;
    FutureTask<Boolean> encoded = new FutureTask<>(page::encode, true);
    queue.add(new Pending(page, encoded, step));
    if (isOversize) {
      drain();
      idle.remove(page);
      pages.remove(page);
      page.close();
    } else if (helpers != null) {
      helpers.execute(encoded);
    }
  }

  /// Takes `step` after all earlier steps.
  void then(Step step) {
    queue.add(new Pending(null, new FutureTask<>(() -> true), step));
  }

  void drain() throws IOException {
    while (!queue.isEmpty()) {
      finishFirst();
    }
  }

  private void finishFirst() throws IOException {
    Pending first = queue.element();
    for (Iterator<Pending> others = queue.iterator();
        !first.encoded.isDone() && others.hasNext(); ) {
      // Does nothing if a helper has begun it.
      others.next().encoded.run();
    }
    DecodePipeline.await(first.encoded);
    queue.remove().step.take();
    if (first.page != null) {
      idle.push(first.page);
    }
  }

  /// Waits for the pages that are being encoded, and takes no more steps.
  @Override
  public void close() {
    for (Pending pending : queue) {
      pending.encoded.cancel(false);
    }
    if (helpers != null) {
      helpers.close();
    }
    pages.forEach(DraftPage::close);
    pages.clear();
  }
}
