package dev.rowsieve.engine.store;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.spill.RowSpill;
import dev.rowsieve.engine.subspace.PassState;
import dev.rowsieve.engine.subspace.RangePlan;
import dev.rowsieve.engine.subspace.pilot.Pilot;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// All that a stopped fit needs to go on, beside its files in the [Scratch] folder. It holds what
/// the pilot found, not how, so a release with another pilot can still finish the fit.
///
/// @param version of the format in which it was stored
/// @param options the name and value of each option
/// @param spill null if rows are not spilled
/// @param passes null until the pilot has ended
public record Checkpoint(
    int version,
    Map<String, String> options,
    String inputId,
    int columnCount,
    Precision precision,
    RowSpill.@Nullable Extent spill,
    @Nullable Reads passes) {
  static final int VERSION = 2;

  /// The state of the passes over the rows.
  ///
  /// @param probe a checksum of a few rows
  /// @param measured of the first pass
  /// @param step null until the gate is set
  public record Reads(
      long rowCount, int probe, Pilot pilot, PassState measured, @Nullable SecondPass step) {}

  /// The range-finder step that is under way, or the last.
  ///
  /// @param gate chooses the rows that it sums
  public record SecondPass(Gate gate, RangePlan plan, PassState summed) {}

  /// The subspace method of format version 1 has other figures, from which today's gate cannot be
  /// set.
  boolean hasOutdatedPasses() {
    return version == 1 && passes != null && "subspace".equals(options.get("method"));
  }

  public Checkpoint with(RowSpill.@Nullable Extent spill, @Nullable Reads passes) {
    return new Checkpoint(VERSION, options, inputId, columnCount, precision, spill, passes);
  }
}
