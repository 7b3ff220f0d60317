package dev.rowsieve.cli;

import java.util.concurrent.locks.LockSupport;

/// Keeps the heap near what is alive. Left alone, the serial collector makes room for garbage that
/// outlived a young collection by growing the heap, up to its limit.
final class HeapKeeper {
  private static final long POLL_NANOS = 25_000_000;
  private static final long LEAST_GROWTH = 4 << 20;

  /// While there is slack, collections take at most one part in so many of the time.
  private static final int TIME_SHARE = 20;

  private static volatile long slack = 256 << 20;

  private HeapKeeper() {}

  /// Lets garbage take an eighth of a memory budget at most.
  static void keepWithin(long budget) {
    slack = Math.max(LEAST_GROWTH, budget / 8);
  }

  /// For the rest of the process.
  static void start() {
    Thread thread = new Thread(HeapKeeper::run, "rowsieve-heap-keeper");
    thread.setDaemon(true);
    thread.start();
  }

  private static void run() {
    Runtime runtime = Runtime.getRuntime();
    long settled = runtime.totalMemory();
    long restUntil = System.nanoTime();
    while (true) {
      LockSupport.parkNanos(POLL_NANOS);
      long start = System.nanoTime();
      long growth = runtime.totalMemory() - settled;
      // In proportion, because a collection takes time in proportion to what is alive.
      if (growth > Math.max(start - restUntil < 0 ? slack : LEAST_GROWTH, settled / 8)) {
        System.gc();
        settled = runtime.totalMemory();
        restUntil = start + TIME_SHARE * (System.nanoTime() - start);
      }
    }
  }
}
