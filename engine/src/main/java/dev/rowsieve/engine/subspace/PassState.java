package dev.rowsieve.engine.subspace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/// How far a pass has come, and all that it has gathered on the way. A pass that is given one goes
/// on from there.
public final class PassState implements Serializable {
  private static final long serialVersionUID = 1;

  private long rowsDone;
  private long figureDigest;
  private @Nullable RangeSums sums;
  private transient @Nullable Runnable listener;

  /// At the first row.
  public PassState() {}

  public PassState(long rowsDone, long figureDigest, @Nullable RangeSums sums) {
    this.rowsDone = rowsDone;
    this.figureDigest = figureDigest;
    this.sums = sums;
  }

  public long rowsDone() {
    return rowsDone;
  }

  /// The [FigureBlock#digest] of the figures that the pass has stored.
  public long figureDigest() {
    return figureDigest;
  }

  public @Nullable RangeSums sums() {
    return sums;
  }

  /// `listener` runs after each chunk, while no other is being merged.
  public void onAdvance(Runnable listener) {
    this.listener = listener;
  }

  /// Takes in the state of the chunk that comes next.
  public void advance(PassState chunk) {
    if (chunk.sums != null) {
      sums = RangeSums.merge(sums, chunk.sums);
    }
    figureDigest += chunk.figureDigest;
    rowsDone += chunk.rowsDone;
    if (listener != null) {
      listener.run();
    }
  }
}
