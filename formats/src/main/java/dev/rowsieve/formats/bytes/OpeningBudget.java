package dev.rowsieve.formats.bytes;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.MemoryNeed;

/// The memory in which an input's metadata must be opened. That of a wide table can pass a budget
/// by itself, so formats ask before they build it.
///
/// @param work what the command will need once the input is open, so that a refusal names enough
/// @param heldBytes the part of that work which is in memory already, such as a model
/// @param file is named in a refusal
public record OpeningBudget(Resources resources, Work work, double heldBytes, String file) {
  /// So much is opened whatever the budget. The command's own refusal is then exact.
  private static final long SMALL_BYTES = 12 * MemoryNeed.MEBIBYTE;

  /// The most that a command needs for rows of this width, however many there are.
  @FunctionalInterface
  public interface Work {
    MemoryNeed need(int columnCount, Precision precision);
  }

  /// For a command that only reads.
  public static OpeningBudget of(Resources resources) {
    return new OpeningBudget(resources, (_, _) -> MemoryNeed.of("", 0), 0, "the input");
  }

  /// With `more` to do beside the work so far.
  public OpeningBudget forWork(Work more) {
    Work both =
        (count, precision) ->
            work.need(count, precision).plus(more.need(count, precision).least(), 0);
    return new OpeningBudget(resources, both, heldBytes, file);
  }

  OpeningBudget holding(double bytes) {
    return new OpeningBudget(resources, work, bytes, file);
  }

  public OpeningBudget forFile(NamedSource source) {
    return new OpeningBudget(resources, work, heldBytes, source.name());
  }

  public boolean allows(double bytes) {
    return bytes <= SMALL_BYTES || MemoryNeed.of("", heldBytes + bytes).fits(resources);
  }
}
