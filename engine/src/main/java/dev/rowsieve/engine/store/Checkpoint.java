package dev.rowsieve.engine.store;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.pass.Bookmark;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.spill.RowSpill;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// All that a stopped fit needs to go on, beside its files in the [Scratch] folder. It holds what
/// the pilot found, not how, so a release with another pilot can still finish the fit.
///
/// @param options the name and value of each option
/// @param spill null if rows are not spilled
/// @param passes null until the pilot has ended
public record Checkpoint(
    Map<String, String> options,
    String inputId,
    int columnCount,
    Precision precision,
    RowSpill.@Nullable Extent spill,
    @Nullable Reads passes) {
  /// The state of the passes over the rows.
  ///
  /// @param probe a checksum of a few rows
  /// @param measured of the first pass
  /// @param step null until the gate is set
  public record Reads(
      long rowCount, int probe, Pilot pilot, Bookmark measured, @Nullable Step step) {}

  /// The range-finder step that is under way, or the last.
  ///
  /// @param number from 1, for the second pass
  /// @param gate chooses the rows that it sums
  /// @param exact whether it is a covariance step, which takes only its width from `basis`
  @SuppressWarnings("ArrayRecordComponent")
  public record Step(
      int number, Gate gate, Frame frame, double[][] basis, boolean exact, Bookmark summed) {}

  public Checkpoint with(RowSpill.@Nullable Extent spill, @Nullable Reads passes) {
    return new Checkpoint(options, inputId, columnCount, precision, spill, passes);
  }
}
