package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.gate.Tally;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.pilot.Sample;
import dev.rowsieve.engine.refusal.Hopeless;
import java.util.BitSet;

/// The inputs and options for which there is no fit.
final class Refusals {
  private Refusals() {}

  static void checkShape(RowSource rows, FitOptions options) {
    if (rows.rowCount() < 1 || rows.columnCount() < 1) {
      throw Hopeless.refusal(
          RowsieveException.Kind.INPUT,
          "the matrix is empty ("
              + rows.rowCount()
              + " rows of "
              + rows.columnCount()
              + " columns). Check what wrote it.");
    }
    checkRank(options, rows.columnCount(), "columns");
    checkRank(options, rows.rowCount(), "rows");
  }

  /// Where no row is usable and some columns of the sample are empty, it names the first.
  static RowsieveException blamingColumn(RowsieveException refusal, Sample sample) {
    if (!(refusal.getCause() instanceof Hopeless)
        || refusal.kind() != RowsieveException.Kind.INPUT) {
      return refusal;
    }
    BitSet filled = sample.columnsWithValues();
    int empty = filled.nextClearBit(0);
    return filled.isEmpty() || empty == sample.columnCount() ? refusal : Gaps.refusal(-1, empty);
  }

  static void checkRetained(Tally tally, FitOptions options) {
    if (tally.retained() == 0) {
      throw Hopeless.refusal(
          RowsieveException.Kind.OPTION,
          "the gate retains no row. Raise the cutoff, or drop a smaller share.");
    }
    checkRank(options, tally.retained(), "retained rows");
  }

  private static void checkRank(FitOptions options, long most, String what) {
    if (options.rank() instanceof Rank.Fixed(int rank) && rank > most) {
      throw Hopeless.refusal(
          RowsieveException.Kind.OPTION,
          "rank "
              + rank
              + " is above the number of "
              + what
              + ", "
              + most
              + ". Choose a rank of at most "
              + most
              + ".");
    }
  }
}
