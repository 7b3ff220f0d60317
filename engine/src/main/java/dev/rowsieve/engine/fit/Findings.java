package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.detect.FlagCounts;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.review.Review;
import dev.rowsieve.engine.model.FittedModel;
import dev.rowsieve.engine.model.ScoringModel;
import dev.rowsieve.engine.sketch.SketchPlan;
import dev.rowsieve.engine.subspace.TruncatedSvd;
import dev.rowsieve.engine.subspace.pilot.Pilot;

/// Everything that a fit has learnt, apart from the per-row figures.
///
/// @param passes full reads of the rows
public record Findings(
    FitOptions options,
    long rowCount,
    Pilot pilot,
    int sampledRows,
    ScoringModel scoring,
    FlagCounts counts,
    TruncatedSvd model,
    Review review,
    int passes) {
  Gate gate() {
    return scoring.gate();
  }

  SketchPlan sketch() {
    return scoring.setup().sketch();
  }

  Model toModel() {
    return FittedModel.of(model, scoring);
  }

  /// The share of all rows that are flagged, for any reason.
  double flaggedShare() {
    return (double) counts.flagged() / (double) rowCount;
  }
}
