package dev.rowsieve.engine.refusal;

import dev.rowsieve.engine.RowsieveException;

/// The cause of a refusal of one option's value, for a caller who has another name for the option.
public final class OutOfRange extends Exception {
  private static final long serialVersionUID = 1;

  private OutOfRange(String range, Object found) {
    super(" must be " + range + ", but is " + found + ".", null, false, false);
  }

  /// `range` completes "must be", as in `at least 1`.
  public static void require(boolean holds, String name, String range, Object found) {
    if (!holds) {
      throw new OutOfRange(range, found).refusal(name);
    }
  }

  public RowsieveException refusal(String name) {
    return new RowsieveException(RowsieveException.Kind.OPTION, name + getMessage(), this);
  }
}
