package dev.rowsieve.engine.fit;

import static dev.rowsieve.engine.fit.Keyed.finite;
import static dev.rowsieve.engine.fit.Keyed.name;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.gate.Drop;
import dev.rowsieve.engine.gate.Limit;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.pass.Measures;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.stats.Bulk;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The findings of a fit, under the keys of `summary.json`. Scripts depend on every key.
final class Summary {

  private Summary() {}

  static Map<String, @Nullable Object> of(Model model, Findings fit, Usage usage) {
    List<Double> shares = new ArrayList<>();
    for (double share : model.explainedVarianceRatio()) {
      shares.add(share);
    }
    Keyed byReason = new Keyed();
    for (Reason reason : Reason.values()) {
      byReason.put(name(reason), fit.tally().flagged(reason));
    }
    return new Keyed()
        .put("rows", fit.rowCount())
        .put("columns", model.columnCount())
        .put("rank", fit.model().rank())
        .put("rank_rule", rankRule(fit.options().rank()))
        .put("rows_flagged", fit.tally().flagged())
        .put("flagged_by_reason", byReason.map())
        .put("method", name(fit.options().method()))
        .put("passes", usage.passes(fit))
        .put("bytes_read", usage.bytesRead())
        .put("sampled_rows", fit.sampledRows())
        .put("kernels", Kernels.best(model.precision()).description())
        .put(
            "sketch",
            new Keyed()
                .put("family", name(fit.sketch().family()))
                .put("size", fit.sketch().size())
                .map())
        .put("norm_gate", fit.options().method() == Method.NONE ? null : normGate(fit))
        .put("residual_gate", residualGate(fit))
        .put("explained_variance_ratio", List.copyOf(shares))
        .put("estimated_error", fit.model().error())
        .put("diagnostics", diagnostics(fit))
        .put("options", OptionSummary.of(fit.options()))
        .put("warnings", Warnings.of(fit))
        .put("run", run(fit, usage))
        .put("timings", usage.timings())
        .map();
  }

  private static Map<String, @Nullable Object> run(Findings fit, Usage usage) {
    Usage.Start start = usage.resumed();
    return new Keyed()
        .put("threads", usage.threads())
        .put(
            "spill",
            usage.spilledBytes() == null
                ? null
                : new Keyed().put("bytes", usage.spilledBytes()).put("passes", fit.passes()).map())
        .put(
            "resumed",
            start == null
                ? null
                : new Keyed().put("pass", start.pass()).put("row", start.row()).map())
        .map();
  }

  private static Map<String, @Nullable Object> normGate(Findings fit) {
    Limit norm = fit.gate().norm();
    Limit ordinary = fit.gate().ordinaryNorm();
    return new Keyed()
        .put("median", norm.bulk().median())
        .put("spread", norm.bulk().spread())
        .put("threshold", finite(norm.upper()))
        .put("lower_threshold", finite(norm.lower()))
        .put("outer_threshold", finite(ordinary.upper()))
        .put("outer_lower_threshold", finite(ordinary.lower()))
        .put("estimator", norm.bulk().estimator())
        .map();
  }

  /// The gate works on misfits. Here its figures are turned back into residuals.
  private static @Nullable Map<String, @Nullable Object> residualGate(Findings fit) {
    Limit misfit = fit.gate().misfit();
    Subspace subspace = fit.pilot().subspace();
    if (misfit == null || subspace == null) {
      return null;
    }
    Bulk bulk = misfit.bulk();
    return new Keyed()
        .put("median", Measures.residual(bulk.median()))
        .put(
            "spread",
            Measures.residual(bulk.median() + bulk.spread()) - Measures.residual(bulk.median()))
        .put("threshold", finite(Measures.residual(misfit.upper())))
        .put("threshold_score", bulk.deviationsAbove(misfit.upper()))
        .put("estimator", bulk.estimator())
        .put("rank", subspace.rank())
        .map();
  }

  /// The paper's gap γ, and its condition that no sketch could bring a flagged norm under the gate.
  private static Map<String, @Nullable Object> diagnostics(Findings fit) {
    double flagged = fit.tally().smallestFlaggedNorm();
    double retained = fit.tally().largestRetainedNorm();
    boolean separated = (1 - fit.options().epsilon()) * flagged > fit.gate().norm().upper();
    Drop drop = fit.gate().drop();
    return new Keyed()
        .put("flagged_share", fit.flaggedShare())
        .put("largest_retained_norm", retained)
        .put("smallest_flagged_norm", finite(flagged))
        .put("gap", finite((flagged - retained) / retained))
        .put("separation_holds", Double.isFinite(flagged) ? Boolean.valueOf(separated) : null)
        .put("drop_score", drop == null ? null : finite(drop.score()))
        .map();
  }

  private static String rankRule(Rank rank) {
    return rank instanceof Rank.Fixed ? "fixed" : rank instanceof Rank.Auto ? "auto" : "variance";
  }
}
