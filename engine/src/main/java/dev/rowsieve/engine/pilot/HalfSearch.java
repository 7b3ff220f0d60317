package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.linalg.Vectors;
import java.util.SplittableRandom;

/// Looks for the half of a sample that one subspace fits best.
///
/// A concentration step fits a subspace to a half, and takes the rows nearest to it as the next
/// half. That ends in a local optimum, so it runs from several starts.
final class HalfSearch {
  private static final int MAX_STEPS = 8;

  /// A step that lowers the objective by less than this share is the last.
  private static final double STALLED = 0.02;

  /// Rows this outlying join no half. A group that lies so far out along one direction would win a
  /// component to itself whenever the rank has one to spare.
  private static final double REMOTE = 10;

  private final ReducedRows reduced;
  private final RowSet candidates;
  private final int rank;
  private final int size;

  /// @param worst the largest misfit among the rows
  @SuppressWarnings("ArrayRecordComponent")
  private record Half(RowSet rows, double[] misfits, double worst) {}

  private HalfSearch(ReducedRows reduced, RowSet candidates, int rank, int size) {
    this.reduced = reduced;
    this.candidates = candidates;
    this.rank = rank;
    this.size = size;
  }

  /// At least `size` of `rows`, if there are that many.
  static RowSet best(
      ReducedRows reduced, RowSet rows, int rank, int size, SplittableRandom random) {
    if (size >= rows.size()) {
      return rows;
    }
    double[] outlyingness =
        Outlyingness.of(
            reduced, widthAtWidestGap(reduced, 1), widthAtWidestGap(reduced, rank), rows, random);
    RowSet core = rows.smallest(outlyingness, size);
    RowSet near = rows.atMost(outlyingness, REMOTE);
    return new HalfSearch(reduced, near.size() > size ? near : rows, rank, size).search(core);
  }

  private RowSet search(RowSet core) {
    Half fromAll = concentrate(candidates);

    // A fit that a tight group has captured leaves only good rows outside.
    double[] reversed = fromAll.misfits.clone();
    Vectors.scale(reversed, -1);
    Half fromOutside =
        concentrate(candidates.smallest(reversed, Math.max(candidates.size() - size, rank + 2)));

    return better(better(fromAll, fromOutside), concentrate(core)).rows;
  }

  /// The coordinates, `least` or more, that hold the subspace and any groups of bad rows, but no
  /// noise.
  private static int widthAtWidestGap(ReducedRows reduced, int least) {
    double[] values = reduced.singularValues();
    int best = reduced.width();
    double widest = 1;
    for (int width = least; width < reduced.width() && values[width - 1] > 0; width++) {
      if (values[width - 1] > widest * values[width]) {
        widest = values[width - 1] / values[width];
        best = width;
      }
    }
    return best;
  }

  private Half concentrate(RowSet start) {
    Half half = step(start);
    for (int i = 1; i < MAX_STEPS; i++) {
      Half next = step(half.rows);
      if (next.worst >= (1 - STALLED) * half.worst) {
        return better(half, next);
      }
      half = next;
    }
    return half;
  }

  private Half step(RowSet fitted) {
    double[] misfits = reduced.misfits(fitted, rank, candidates);
    double worst = candidates.select(misfits, size - 1);
    return new Half(candidates.atMost(misfits, worst), misfits, worst);
  }

  private static Half better(Half first, Half second) {
    return second.worst < first.worst ? second : first;
  }
}
