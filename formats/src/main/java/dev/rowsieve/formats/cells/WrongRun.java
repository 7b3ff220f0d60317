package dev.rowsieve.formats.cells;

import dev.rowsieve.engine.model.FoundCell;
import dev.rowsieve.formats.summary.CellSummary.EpisodeKind;

/// Wrong cells of one column that lie close together and err in one direction.
///
/// @param moment the sum of each error times its distance from the first row
/// @param value the one that all the cells hold, or NaN
record WrongRun(
    RowPlace first,
    RowPlace last,
    long count,
    double errors,
    double distances,
    double distanceSquares,
    double moment,
    double value) {
  /// A run of fewer cells is a spike.
  private static final int LEAST_LASTING = 4;

  /// Cells join across this many sound rows, and two more for each cell so far, up to the most.
  private static final int LEAST_REACH = 3;

  private static final int MOST_REACH = 40;

  /// The error of a drift changes by at least this share of its mean.
  private static final double DRIFT = 0.5;

  static WrongRun of(RowPlace place, FoundCell cell) {
    return new WrongRun(place, place, 1, cell.value() - cell.expected(), 0, 0, 0, cell.value());
  }

  /// Whether a wrong cell in this row could still belong to the run.
  boolean reaches(long row) {
    return row - last.row() <= Math.min(LEAST_REACH + 2 * count, MOST_REACH);
  }

  boolean joins(WrongRun later) {
    return reaches(later.first.row()) && (value == later.value || errors > 0 == later.errors > 0);
  }

  WrongRun plus(WrongRun later) {
    double shift = (double) (later.first.row() - first.row());
    double added = (double) later.count;
    return new WrongRun(
        first,
        later.last,
        count + later.count,
        errors + later.errors,
        distances + later.distances + added * shift,
        distanceSquares
            + later.distanceSquares
            + 2 * shift * later.distances
            + added * shift * shift,
        moment + later.moment + shift * later.errors,
        value == later.value ? value : Double.NaN);
  }

  double meanError() {
    return errors / (double) count;
  }

  EpisodeKind kind() {
    if (value == 0) {
      return EpisodeKind.DROPOUT;
    } else if (count < LEAST_LASTING) {
      return EpisodeKind.SPIKE;
    } else if (!Double.isNaN(value)) {
      return EpisodeKind.STUCK;
    }
    double slope =
        (moment - distances * meanError())
            / (distanceSquares - distances * distances / (double) count);
    double change = slope * (double) (last.row() - first.row());
    return Math.abs(change) > DRIFT * Math.abs(meanError())
        ? EpisodeKind.DRIFT
        : EpisodeKind.OFFSET;
  }
}
