package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.gate.Tally;
import dev.rowsieve.engine.pass.CountingSource;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.sketch.SketchPlan;
import java.util.Map;

/// Everything that a fit has learnt, apart from the per-row figures.
///
/// @param passes full reads of the input
/// @param timings seconds, by step
record Findings(
    FitOptions options,
    Pilot pilot,
    int sampledRows,
    SketchPlan sketch,
    Gate gate,
    Tally tally,
    Solution model,
    int passes,
    CountingSource input,
    Map<String, Double> timings) {

  /// The share of the usable rows that the gate flagged.
  double flaggedShare() {
    long usable = input.rowCount() - tally.unusable();
    return (double) (usable - tally.retained()) / (double) usable;
  }
}
