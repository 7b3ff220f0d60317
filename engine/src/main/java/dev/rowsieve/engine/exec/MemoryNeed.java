package dev.rowsieve.engine.exec;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;

/// What some work takes of heap and native memory, in bytes, and so how many threads a budget
/// allows it. Sizes are doubles, so that those of absurd shapes do not overflow.
///
/// @param work completes "needs", as in `reading 100 columns`
/// @param otherWay ends the advice to raise the budget, as in `, or lower the rank`; may be empty
public record MemoryNeed(String work, String otherWay, double shared, double perThread) {
  public static final long MEBIBYTE = 1 << 20;

  /// The buffers of readers grow with the budget: to one part in so many of what is not spent.
  public static final int BUFFER_SHARE = 8;

  public static final long LARGEST_BUFFER = 16 * MEBIBYTE;

  /// For work that has no more to it than its size.
  public static MemoryNeed of(String work, double bytes) {
    return new MemoryNeed(work, "", bytes, 0);
  }

  public MemoryNeed plus(double moreShared, double morePerThread) {
    return new MemoryNeed(work, otherWay, shared + moreShared, perThread + morePerThread);
  }

  /// On one thread.
  public double least() {
    return shared + perThread;
  }

  public boolean fits(Resources resources) {
    return least() <= (double) (resources.memory() - resources.memorySpent());
  }

  /// The least budget that is enough, with what `resources` have spent and the readers' buffers.
  public long mebibytes(Resources resources) {
    double buffers = Math.min(LARGEST_BUFFER, least() / (BUFFER_SHARE - 1));
    return (long) Math.ceil(((double) resources.memorySpent() + least() + buffers) / MEBIBYTE);
  }

  /// `resources`, with no more threads than have room. Throws if not even one has, and names a
  /// budget that is enough.
  public Resources within(Resources resources) {
    double free = (double) (resources.memory() - resources.memorySpent());
    if (!fits(resources)) {
      throw new RowsieveException(RowsieveException.Kind.RESOURCE, shortfall(resources));
    }
    return perThread == 0
        ? resources
        : resources.withThreads((int) Math.min(resources.threads(), (free - shared) / perThread));
  }

  /// For a need that does not fit, and that the file of this name is the cause of.
  public RowsieveException refusal(String file, Resources resources) {
    return new RowsieveException(RowsieveException.Kind.RESOURCE, file, shortfall(resources), null);
  }

  private String shortfall(Resources resources) {
    long needed = mebibytes(resources);
    return "not enough memory: "
        + work
        + " needs "
        + needed
        + " MiB, and the budget is "
        + resources.memory() / MEBIBYTE
        + OptionNames.spell(" MiB. Raise `memory` to " + needed + "m" + otherWay + ".");
  }

  /// What `resources` leave to other work while this runs on one thread.
  public Resources leftOf(Resources resources) {
    return resources.withMemory(
        resources.memory(), (long) ((double) resources.memorySpent() + least()));
  }
}
