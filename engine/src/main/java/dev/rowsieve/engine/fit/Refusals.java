package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.detect.FlagCounts;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.engine.refusal.PermanentRefusal;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.sample.Sample;
import java.util.BitSet;

/// The inputs and options for which there is no fit.
final class Refusals {
  private Refusals() {}

  static void checkShape(MatrixShape rows, FitOptions options) {
    if (rows.rowCount() < 1 || rows.columnCount() < 1) {
      throw PermanentRefusal.refusal(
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
    if (!(refusal.getCause() instanceof PermanentRefusal)
        || refusal.kind() != RowsieveException.Kind.INPUT) {
      return refusal;
    }
    BitSet filled = sample.columnsWithValues();
    int empty = filled.nextClearBit(0);
    return filled.isEmpty() || empty == sample.columnCount() ? refusal : GapRule.refusal(-1, empty);
  }

  static void checkRetained(FlagCounts counts, FitOptions options) {
    if (counts.retained() == 0) {
      throw PermanentRefusal.refusal(
          RowsieveException.Kind.OPTION,
          OptionNames.spell("the gate retains no row. Raise `cutoff`, or lower `drop`."));
    }
    checkRank(options, counts.retained(), "retained rows");
  }

  private static void checkRank(FitOptions options, long most, String what) {
    if (options.rank() instanceof Rank.Fixed(int rank) && rank > most) {
      throw PermanentRefusal.refusal(
          RowsieveException.Kind.OPTION,
          "rank "
              + rank
              + " is above the number of "
              + what
              + ", "
              + most
              + OptionNames.spell(". Choose a `rank` of at most ")
              + most
              + ".");
    }
  }
}
