package dev.rowsieve.cli;

import dev.rowsieve.formats.command.ExitCode;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/// Turns Ctrl-C and SIGTERM into a cancellation, and gives the command a moment to clean up.
final class Interruption implements Runnable {
  private static final long GRACE_MILLIS = 1500;

  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile boolean requested;
  private volatile String advice = "";

  private Interruption() {}

  static Interruption install() {
    Interruption interruption = new Interruption();
    Runtime.getRuntime().addShutdownHook(new Thread(interruption, "rowsieve-interruption"));
    return interruption;
  }

  boolean requested() {
    return requested;
  }

  void advise(String advice) {
    this.advice = advice;
  }

  /// The command has ended, and has removed its temporary files.
  void finished() {
    finished.countDown();
  }

  @Override
  public void run() {
    if (finished.getCount() == 0) {
      return;
    }
    requested = true;
    try {
      if (!finished.await(GRACE_MILLIS, TimeUnit.MILLISECONDS)) {
        System.err.println("rowsieve: interrupted. " + advice);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(ExitCode.INTERRUPTED.value());
  }
}
