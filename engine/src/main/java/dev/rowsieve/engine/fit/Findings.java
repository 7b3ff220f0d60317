package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.gate.Tally;
import dev.rowsieve.engine.model.Standard;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.sketch.SketchPlan;

/// Everything that a fit has learnt, apart from the per-row figures.
///
/// @param passes full reads of the rows
record Findings(
    FitOptions options,
    long rowCount,
    Pilot pilot,
    int sampledRows,
    Standard standard,
    Tally tally,
    Solution model,
    int passes) {
  Gate gate() {
    return standard.gate();
  }

  SketchPlan sketch() {
    return standard.sketch();
  }

  /// The share of the usable rows that the gate flagged.
  double flaggedShare() {
    long usable = rowCount - tally.unusable();
    return (double) (usable - tally.retained()) / (double) usable;
  }
}
