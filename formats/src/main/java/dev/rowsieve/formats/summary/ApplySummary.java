package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.summary.FitSummary.NormGateSummary;
import dev.rowsieve.engine.summary.FitSummary.ResidualGateSummary;
import dev.rowsieve.engine.summary.FitSummary.SketchSummary;
import dev.rowsieve.engine.summary.FlaggedRows;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The `summary.json` of `apply`. The keys from `method` to `options` are copied from the fit.
///
/// @param model the fit's folder
/// @param output null if no result folder is written
public record ApplySummary(
    long formatVersion,
    InputSummary input,
    String model,
    long rows,
    int columns,
    int rank,
    FlaggedRows flagged,
    Optional<CellSummary> cells,
    int passes,
    long bytesRead,
    String kernels,
    Method method,
    SketchSummary sketch,
    Optional<NormGateSummary> normGate,
    Optional<ResidualGateSummary> residualGate,
    Optional<Double> scoreThreshold,
    List<Double> explainedVarianceRatio,
    Map<String, @Nullable Object> options,
    List<String> warnings,
    Map<String, Double> timings,
    @Nullable OutputSummary output) {}
