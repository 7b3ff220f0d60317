package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.IoThreads;
import java.lang.foreign.MemorySegment;

/// A thread that brings a file into the page cache ahead of the readers of one pass, so that the
/// disk works while they compute, and sees one sequential stream in place of one for each.
///
/// It touches one byte of each huge page through a mapping. Linux then caches the file in huge
/// pages, at a fraction of the cost of the small ones that plain reads and `WILLNEED` allocate.
final class Prefetcher {
  private static final long STEP_BYTES = 2 << 20;
  private static final long LEAD_BYTES = 128 << 20;

  private final FileSource file;
  private final Thread thread = new Thread(this::run, "rowsieve-prefetch");
  private long next;
  private long end;
  private int readers;
  private boolean stopped;

  private Prefetcher(FileSource file, long position) {
    this.file = file;
    next = position - position % STEP_BYTES;
  }

  /// Starts at `position`, with the caller as its one reader.
  static Prefetcher start(FileSource file, long position) {
    Prefetcher prefetcher = new Prefetcher(file, position);
    prefetcher.join();
    prefetcher.thread.setDaemon(true);
    prefetcher.thread.start();
    return prefetcher;
  }

  /// Adds a reader, unless the last one has left.
  synchronized boolean join() {
    readers += stopped ? 0 : 1;
    return !stopped;
  }

  /// Returns when the file is cached up to `position`, or cannot be. A reader that ran ahead would
  /// start a second stream, of small pages.
  synchronized void await(long position) {
    long newEnd = Math.min(file.size(), position - position % STEP_BYTES + LEAD_BYTES);
    if (newEnd > end) {
      end = newEnd;
      notifyAll();
    }
    try {
      while (!stopped && next < Math.min(position, end)) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /// The last reader to leave waits for the thread to end.
  void leave() {
    synchronized (this) {
      if (--readers > 0) {
        return;
      }
      stop();
    }
    IoThreads.awaitEnd(thread);
  }

  private void run() {
    MemorySegment oneByte = MemorySegment.ofArray(new byte[1]);
    try (ByteAccess access = new MappedAccess(file, MappedAccess.WINDOW_BYTES)) {
      for (long at = advance(0); at >= 0; at = advance(STEP_BYTES)) {
        access.read(at, oneByte);
      }
    } catch (RowsieveException | InternalError | InterruptedException _) {
      // The readers do without, and report any fault that matters when they get there.
    } finally {
      stop();
    }
  }

  /// The next position to touch, or -1.
  private synchronized long advance(long bytes) throws InterruptedException {
    next += bytes;
    notifyAll();
    while (!stopped && next >= end) {
      wait();
    }
    return stopped ? -1 : next;
  }

  private synchronized void stop() {
    stopped = true;
    notifyAll();
  }
}
