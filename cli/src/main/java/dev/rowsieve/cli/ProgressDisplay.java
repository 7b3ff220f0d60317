package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Progress;
import java.util.function.LongSupplier;

/// Shows progress on standard error.
final class ProgressDisplay implements Progress, AutoCloseable {
  private static final long BAR_NANOS = 100_000_000;
  private static final long JSON_NANOS = 1_000_000_000;
  private static final long LINE_NANOS = 10_000_000_000L;
  private static final int BAR_WIDTH = 20;
  private static final String ERASE_LINE = "\r\033[K";

  enum Style {
    /// A bar that is redrawn on a terminal, otherwise a plain line now and then. A run that is over
    /// in a moment shows nothing.
    TEXT,
    /// One object a line: as each step starts and ends, and every second between.
    JSON,
    NONE
  }

  private final Session session;
  private final Style style;
  private final LongSupplier nanoClock;
  private final long start;
  private String step = "";
  private long stepStart;
  private long firstRows;
  private long lastShown;
  private boolean barVisible;

  ProgressDisplay(Session session, Style style, LongSupplier nanoClock) {
    this.session = session;
    this.style = style;
    this.nanoClock = nanoClock;
    start = nanoClock.getAsLong();
    lastShown = start;
  }

  @Override
  public void update(String step, long rowsDone, long rowCount) {
    long now = nanoClock.getAsLong();
    boolean starts = !step.equals(this.step);
    if (starts) {
      this.step = step;
      stepStart = now;
      firstRows = rowsDone;
    }
    double rate =
        now == stepStart ? 0 : (double) (rowsDone - firstRows) * 1e9 / (double) (now - stepStart);
    if (style == Style.JSON && (starts || rowsDone == rowCount || now - lastShown >= JSON_NANOS)) {
      lastShown = now;
      session.err().println(json(rowsDone, rowCount, rate, now));
    } else if (style == Style.TEXT
        && rate > 0
        && now - lastShown >= (session.terminal() ? BAR_NANOS : LINE_NANOS)) {
      lastShown = now;
      show(rowsDone, rowCount, rate);
    }
  }

  /// Steps are our own labels, with nothing to escape.
  private String json(long rowsDone, long rowCount, double rate, long now) {
    boolean known = rowCount != UNKNOWN;
    return "{\"step\":\""
        + step
        + "\",\"rows_done\":"
        + rowsDone
        + ",\"rows\":"
        + (known ? Long.toString(rowCount) : "null")
        + ",\"rows_per_second\":"
        + Math.round(rate)
        + ",\"seconds_left\":"
        + (known && rate > 0 ? Long.toString(secondsLeft(rowCount - rowsDone, rate)) : "null")
        + ",\"seconds\":"
        + Math.rint((double) (now - start) / 1e6) / 1e3
        + "}";
  }

  private static long secondsLeft(long rowsLeft, double rate) {
    return (long) Math.ceil((double) rowsLeft / rate);
  }

  private void show(long rowsDone, long rowCount, double rate) {
    double share = rowCount == UNKNOWN ? 0 : (double) rowsDone / (double) rowCount;
    String speed = Wording.count(Math.round(rate), "row") + "/s";
    String figures =
        rowCount == UNKNOWN
            ? Wording.count(rowsDone, "row") + ", " + speed
            : (int) (100 * share)
                + "%, "
                + speed
                + ", "
                + Wording.duration((double) secondsLeft(rowCount - rowsDone, rate))
                + " left";
    if (session.terminal()) {
      int filled = (int) (BAR_WIDTH * share);
      String bar =
          rowCount == UNKNOWN
              ? ":"
              : " [" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
      session.err().print(ERASE_LINE + step + bar + " " + figures);
      session.err().flush();
      barVisible = true;
    } else {
      session.err().println(step + ": " + figures);
    }
  }

  /// Clears the bar, so that what follows starts on an empty line.
  void clear() {
    if (barVisible) {
      session.err().print(ERASE_LINE);
      session.err().flush();
      barVisible = false;
    }
  }

  @Override
  public void close() {
    clear();
  }
}
