package dev.rowsieve.engine.refusal;

import org.jspecify.annotations.Nullable;

/// The cause of a refusal to go on from a checkpoint: it is damaged, or is that of another fit.
public final class StaleCheckpoint extends Exception {
  private static final long serialVersionUID = 1;

  public StaleCheckpoint() {
    super("the checkpoint cannot serve this fit", null, false, false);
  }

  /// However often `failure` has been put into other words.
  public static boolean caused(@Nullable Throwable failure) {
    return failure != null && (failure instanceof StaleCheckpoint || caused(failure.getCause()));
  }
}
