package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.exec.Workers;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/// A limit on the bytes that all readers of a run together take from its inputs each second.
public final class ReadRate {
  public static final ReadRate UNLIMITED = new ReadRate(0, () -> false);

  /// Idle time that may be made up for. Without any, each late wake-up would lower the rate.
  private static final long CREDIT_NANOS = 50_000_000;

  private static final long LONGEST_SLEEP_NANOS = 50_000_000;

  private final double nanosPerByte;
  private final BooleanSupplier cancelled;
  private long freeAt = System.nanoTime();

  private ReadRate(double nanosPerByte, BooleanSupplier cancelled) {
    this.nanosPerByte = nanosPerByte;
    this.cancelled = cancelled;
  }

  /// A reader that waits gives up once `cancelled` is true.
  public static ReadRate of(long bytesPerSecond, BooleanSupplier cancelled) {
    return new ReadRate(1e9 / (double) bytesPerSecond, cancelled);
  }

  public boolean isLimited() {
    return nanosPerByte > 0;
  }

  /// Waits until `bytes` more are allowed.
  public void await(long bytes) {
    if (!isLimited()) {
      return;
    }
    long end = book(bytes, System.nanoTime());
    for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
      if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
        throw Workers.cancellation();
      }
      LockSupport.parkNanos(Math.min(left, LONGEST_SLEEP_NANOS));
    }
  }

  /// The time at which a read that is asked for `now` may start.
  synchronized long book(long bytes, long now) {
    freeAt =
        now + Math.max(freeAt - now, -CREDIT_NANOS) + Math.round((double) bytes * nanosPerByte);
    return freeAt;
  }
}
