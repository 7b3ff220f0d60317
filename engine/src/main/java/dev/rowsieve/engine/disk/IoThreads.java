package dev.rowsieve.engine.disk;

/// For threads that read or sync on another's behalf.
public final class IoThreads {
  private IoThreads() {}

  /// Returns only when `thread` has ended. An interrupt of the caller is kept for afterwards.
  public static void awaitEnd(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException _) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
