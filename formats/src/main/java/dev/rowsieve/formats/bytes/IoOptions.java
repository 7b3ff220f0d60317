package dev.rowsieve.formats.bytes;

import static dev.rowsieve.engine.exec.MemoryNeed.LARGEST_BUFFER;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.MemoryNeed;

/// How the bytes of inputs are fetched. None of it changes the result.
///
/// @param bufferBytes the most that one reader may hold beyond the rows that it was asked for
/// @param live whether the rows of a pipe are wanted as they arrive
public record IoOptions(
    IoMode mode, ReadRate rate, long bufferBytes, boolean live, OpeningBudget opening) {

  private static final long SMALLEST_BUFFER = 1 << 20;

  public IoOptions asLive() {
    return new IoOptions(mode, rate, bufferBytes, true, opening);
  }

  /// For a command that also does this `work`.
  public IoOptions forWork(OpeningBudget.Work work) {
    return new IoOptions(mode, rate, bufferBytes, live, opening.forWork(work));
  }

  /// For a command that has so many bytes of its work in memory before it opens the input.
  public IoOptions holding(double bytes) {
    return new IoOptions(mode, rate, bufferBytes, live, opening.holding(bytes));
  }

  /// With no limit.
  public static IoOptions of(IoMode mode) {
    return new IoOptions(
        mode, ReadRate.UNLIMITED, LARGEST_BUFFER, false, OpeningBudget.of(Resources.defaults()));
  }

  /// Gives the buffers of all threads an eighth of the memory budget.
  public static IoOptions of(IoMode mode, ReadRate rate, Resources resources) {
    long share =
        (resources.memory() - resources.memorySpent())
            / MemoryNeed.BUFFER_SHARE
            / resources.threads();
    return new IoOptions(
        mode,
        rate,
        Math.clamp(share, SMALLEST_BUFFER, LARGEST_BUFFER),
        false,
        OpeningBudget.of(resources));
  }
}
