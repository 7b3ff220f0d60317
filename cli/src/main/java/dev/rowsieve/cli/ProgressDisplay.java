package dev.rowsieve.cli;

import dev.rowsieve.engine.Progress;
import java.util.function.LongSupplier;

/// Shows progress on standard error: a bar that is redrawn on a terminal, otherwise a plain line
/// now and then. A run that is over in a moment shows nothing.
final class ProgressDisplay implements Progress, AutoCloseable {
  private static final long BAR_NANOS = 100_000_000;
  private static final long LINE_NANOS = 10_000_000_000L;
  private static final int BAR_WIDTH = 20;
  private static final String ERASE_LINE = "\r\033[K";

  private final Session session;
  private final LongSupplier nanoClock;

  private String step = "";
  private long stepStart;
  private long lastShown;
  private boolean barVisible;

  ProgressDisplay(Session session, LongSupplier nanoClock) {
    this.session = session;
    this.nanoClock = nanoClock;
    lastShown = nanoClock.getAsLong();
  }

  @Override
  public void update(String step, long rowsDone, long rowCount) {
    long now = nanoClock.getAsLong();
    if (rowsDone == 0 || !step.equals(this.step)) {
      this.step = step;
      stepStart = now;
    }
    if (now == stepStart || now - lastShown < (session.terminal() ? BAR_NANOS : LINE_NANOS)) {
      return;
    }
    lastShown = now;
    double share = (double) rowsDone / (double) rowCount;
    double rowsLeft = (double) (rowCount - rowsDone);
    double seconds = (double) (now - stepStart) / 1e9;
    String figures =
        (int) (100 * share)
            + "%, "
            + Wording.count(Math.round((double) rowsDone / seconds), "row")
            + "/s, "
            + Wording.duration(Math.ceil(seconds * rowsLeft / (double) rowsDone))
            + " left";
    if (session.terminal()) {
      int filled = (int) (BAR_WIDTH * share);
      String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
      session.err().print(ERASE_LINE + step + " [" + bar + "] " + figures);
      session.err().flush();
      barVisible = true;
    } else {
      session.err().println(step + ": " + figures);
    }
  }

  /// Clears the bar, so that what follows starts on an empty line.
  @Override
  public void close() {
    if (barVisible) {
      session.err().print(ERASE_LINE);
      session.err().flush();
      barVisible = false;
    }
  }
}
