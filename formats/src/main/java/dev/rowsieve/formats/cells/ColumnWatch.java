package dev.rowsieve.formats.cells;

import dev.rowsieve.engine.model.FoundCell;
import dev.rowsieve.formats.summary.CellSummary.EpisodeKind;
import org.jspecify.annotations.Nullable;

/// Follows one column from row to row, and reports each episode when it has ended.
final class ColumnWatch {
  /// Where values tie with this chance, long runs of one are usual.
  private static final double OFTEN_TIED = 0.03;

  /// Such a run, or one of zeros, is still a fault if this share of it is wrong.
  private static final double WRONG_SHARE = 0.1;

  /// Takes an episode, and its wrong cells if it has any.
  @FunctionalInterface
  interface Listener {
    void ended(
        int column, EpisodeKind kind, RowPlace first, RowPlace last, @Nullable WrongRun wrong);
  }

  private final int column;
  private final boolean isOftenTied;
  private final Listener listener;
  private final RunHabit gaps = new RunHabit();
  private final RunHabit repeats = new RunHabit();
  private RowPlace firstGap = RowPlace.NOWHERE;
  private RowPlace lastGap = RowPlace.NOWHERE;
  private long gapCount;

  // The run of equal values that the last value ends, which goes on across gaps.
  private double value = Double.NaN;
  private RowPlace firstEqual = RowPlace.NOWHERE;
  private RowPlace lastEqual = RowPlace.NOWHERE;
  private long repeatCount;
  private boolean wasInterrupted;
  private @Nullable WrongRun wrongAmongEqual;

  private @Nullable WrongRun wrong;

  ColumnWatch(int column, double ties, Listener listener) {
    this.column = column;
    isOftenTied = ties >= OFTEN_TIED;
    this.listener = listener;
  }

  /// Takes the next row's value, and `cell` if that is wrong.
  void see(RowPlace place, double next, @Nullable FoundCell cell) {
    if (Double.isNaN(next)) {
      firstGap = gapCount++ == 0 ? place : firstGap;
      lastGap = place;
      return;
    }
    endGaps();
    boolean interrupts =
        cell != null && next != value && !wasInterrupted && repeats.isFault(repeatCount);
    wasInterrupted = interrupts;
    if (cell != null && interrupts) {
      // One spike does not end a frozen run.
      WrongRun spike = WrongRun.of(place, cell);
      listener.ended(column, spike.kind(), place, place, spike);
      return;
    }
    if (next == value) {
      repeatCount++;
    } else {
      endEqual();
      value = next;
      firstEqual = place;
      if (wrong != null && !wrong.reaches(place.row())) {
        endWrong();
      }
    }
    lastEqual = place;
    if (cell != null) {
      WrongRun one = WrongRun.of(place, cell);
      wrongAmongEqual = wrongAmongEqual == null ? one : wrongAmongEqual.plus(one);
    }
  }

  /// Call after the last row.
  void finish() {
    endEqual();
    endWrong();
    endGaps();
  }

  private void endGaps() {
    if (gapCount > 0 && gaps.isFault(gapCount)) {
      listener.ended(column, EpisodeKind.DROPOUT, firstGap, lastGap, null);
    } else {
      gaps.add(gapCount);
    }
    gaps.pass();
    gapCount = 0;
  }

  private void endEqual() {
    WrongRun among = wrongAmongEqual;
    boolean couldBeReal =
        (isOftenTied || value == 0)
            && (among == null || (double) among.count() < WRONG_SHARE * (double) repeatCount);
    if (!couldBeReal && repeats.isFault(repeatCount)) {
      endWrong();
      listener.ended(
          column,
          value == 0 ? EpisodeKind.DROPOUT : EpisodeKind.STUCK,
          firstEqual,
          lastEqual,
          among);
    } else if (among == null) {
      repeats.add(repeatCount);
    } else if (wrong != null && wrong.joins(among)) {
      wrong = wrong.plus(among);
    } else {
      endWrong();
      wrong = among;
    }
    repeats.pass();
    repeatCount = 0;
    wrongAmongEqual = null;
  }

  private void endWrong() {
    if (wrong != null) {
      listener.ended(column, wrong.kind(), wrong.first(), wrong.last(), wrong);
      wrong = null;
    }
  }
}
