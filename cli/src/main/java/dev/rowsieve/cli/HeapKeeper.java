package dev.rowsieve.cli;

import java.util.concurrent.locks.LockSupport;

/// Keeps the heap near what is alive. Left alone, the serial collector makes room for garbage that
/// outlived a young collection by growing the heap, up to its limit.
final class HeapKeeper {
  private static final long POLL_NANOS = 25_000_000;
  private static final long LEAST_GROWTH = 4 << 20;

  private HeapKeeper() {}

  /// For the rest of the process.
  static void start() {
    Thread thread = new Thread(HeapKeeper::run, "rowsieve-heap-keeper");
    thread.setDaemon(true);
    thread.start();
  }

  private static void run() {
    Runtime runtime = Runtime.getRuntime();
    long settled = runtime.totalMemory();
    while (true) {
      LockSupport.parkNanos(POLL_NANOS);
      // In proportion, because a collection takes time in proportion to what is alive.
      if (runtime.totalMemory() > settled + Math.max(LEAST_GROWTH, settled / 8)) {
        System.gc();
        settled = runtime.totalMemory();
      }
    }
  }
}
