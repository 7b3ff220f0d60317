package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.detect.Cut;
import dev.rowsieve.engine.detect.DropRule;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.Limit;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.option.OptionSummary;
import dev.rowsieve.engine.stats.Bulk;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.engine.summary.FitSummary.Diagnostics;
import dev.rowsieve.engine.summary.FitSummary.FitDetails;
import dev.rowsieve.engine.summary.FitSummary.InputReads;
import dev.rowsieve.engine.summary.FitSummary.NormGateSummary;
import dev.rowsieve.engine.summary.FitSummary.ResidualGateSummary;
import dev.rowsieve.engine.summary.FitSummary.RunDetails;
import dev.rowsieve.engine.summary.FitSummary.SketchSummary;
import dev.rowsieve.engine.summary.FitSummary.SpillSummary;
import dev.rowsieve.engine.summary.FlaggedRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Makes the [FitSummary] of a fit's findings.
final class Summarizer {
  private Summarizer() {}

  static FitSummary summarize(Model model, Findings fit, RunUsage usage) {
    Long spilled = usage.spilledBytes();
    RunUsage.Start start = usage.resumed();
    return new FitSummary(
        fit.rowCount(),
        model.columnCount(),
        fit.model().rank(),
        rankRule(fit.options().rank()),
        FlaggedRows.of(fit.counts().flagged(), fit.counts()::flagged),
        fit.options().method(),
        new InputReads(
            usage.passes(fit),
            usage.bytesRead(),
            fit.sampledRows(),
            Kernels.best(model.precision()).description()),
        details(model, fit),
        Warnings.of(fit),
        new RunDetails(
            usage.threads(),
            Optional.ofNullable(spilled == null ? null : new SpillSummary(spilled, fit.passes())),
            start == null
                ? Optional.empty()
                : Optional.of(new FitSummary.ResumePoint(start.pass(), start.row()))),
        usage.timings());
  }

  private static FitDetails details(Model model, Findings fit) {
    List<Double> shares = new ArrayList<>();
    for (double share : model.explainedVarianceRatio()) {
      shares.add(share);
    }
    // Dropping no row leaves no threshold.
    double threshold =
        fit.gate().scoreThreshold() < Double.MAX_VALUE ? fit.gate().scoreThreshold() : Double.NaN;
    Map<String, Double> sensitivity = fit.review().sensitivity();
    return new FitDetails(
        new SketchSummary(Documents.name(fit.sketch().family()), fit.sketch().size()),
        fit.options().method() == Method.NONE ? Optional.empty() : Optional.of(normGate(fit)),
        residualGate(fit),
        finite(threshold),
        sensitivity.isEmpty() ? Optional.empty() : Optional.of(sensitivity),
        fit.review().groups(),
        List.copyOf(shares),
        fit.model().error(),
        diagnostics(fit),
        OptionSummary.of(fit.options()));
  }

  private static NormGateSummary normGate(Findings fit) {
    Limit norm = fit.gate().norm().inner();
    Limit ordinary = fit.gate().norm().limit();
    return new NormGateSummary(
        norm.bulk().median(),
        norm.bulk().spread(),
        finite(norm.upper()),
        finite(norm.lower()),
        finite(ordinary.upper()),
        finite(ordinary.lower()),
        norm.bulk().estimator());
  }

  private static Optional<ResidualGateSummary> residualGate(Findings fit) {
    Limit limit = fit.gate().limit(Figures.RESIDUAL);
    GoodRowModel goodRows = fit.pilot().goodRows();
    if (limit == null || goodRows == null) {
      return Optional.empty();
    }
    Bulk bulk = limit.bulk();
    return Optional.of(
        new ResidualGateSummary(
            bulk.median(),
            bulk.spread(),
            finite(limit.upper()),
            Cut.SCORE_AT_CUT,
            bulk.estimator(),
            goodRows.subspace().rank()));
  }

  private static Diagnostics diagnostics(Findings fit) {
    double flagged = fit.counts().smallestFlaggedNorm();
    double retained = fit.counts().largestRetainedNorm();
    boolean separated = (1 - fit.options().epsilon()) * flagged > fit.gate().norm().inner().upper();
    DropRule drop = fit.gate().drop();
    return new Diagnostics(
        fit.flaggedShare(),
        retained,
        finite(flagged),
        finite((flagged - retained) / retained),
        Double.isFinite(flagged) ? Optional.of(separated) : Optional.empty(),
        drop == null ? Optional.empty() : finite(drop.score()));
  }

  private static Optional<Double> finite(double value) {
    return Double.isFinite(value) ? Optional.of(value) : Optional.empty();
  }

  private static String rankRule(Rank rank) {
    return rank instanceof Rank.Fixed ? "fixed" : rank instanceof Rank.Auto ? "auto" : "variance";
  }
}
