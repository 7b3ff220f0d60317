package dev.rowsieve.engine.refusal;

import dev.rowsieve.engine.RowsieveException;

/// Refuses the value of one option.
public final class OutOfRange {
  private OutOfRange() {}

  /// `range` completes "must be", as in `at least 1`.
  public static void require(boolean holds, String option, String range, Object found) {
    if (!holds) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          OptionNames.of(option) + " must be " + range + ", but is " + found + ".");
    }
  }
}
