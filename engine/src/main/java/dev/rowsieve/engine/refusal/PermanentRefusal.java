package dev.rowsieve.engine.refusal;

import dev.rowsieve.engine.RowsieveException;

/// The cause of a refusal that the same rows and options would meet again, so no checkpoint is
/// worth keeping.
public class PermanentRefusal extends Exception {
  private static final long serialVersionUID = 1;

  protected PermanentRefusal() {
    super("the same rows and options would be refused again", null, false, false);
  }

  public static RowsieveException refusal(RowsieveException.Kind kind, String message) {
    return new RowsieveException(kind, message, new PermanentRefusal());
  }
}
