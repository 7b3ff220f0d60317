package dev.rowsieve.engine.summary;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Missing;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// What [Fit#summary] returns, as records. Each component is a key of `summary.json`, on which
/// scripts depend, and docs/result-folder.md describes it.
///
/// @param timings the seconds that each step took
public record FitSummary(
    long rows,
    int columns,
    int rank,
    String rankRule,
    FlaggedRows flagged,
    Method method,
    InputReads reads,
    FitDetails details,
    List<String> warnings,
    RunDetails run,
    Map<String, Double> timings)
    implements Documents.Inlined {
  /// A fit that has its summary as records.
  public interface Provider {
    FitSummary typedSummary();
  }

  /// How much of the input was read, and by which kernels.
  public record InputReads(int passes, long bytesRead, int sampledRows, String kernels)
      implements Documents.Inlined {
    public InputReads plusPasses(int more) {
      return new InputReads(passes + more, bytesRead, sampledRows, kernels);
    }
  }

  /// The gates and the quality of the model. A gate is empty if the method has none.
  ///
  /// @param scoreThreshold empty if no one score decides
  /// @param sensitivity by [Fault#key]; empty if there was no self-check
  public record FitDetails(
      SketchSummary sketch,
      Optional<NormGateSummary> normGate,
      Optional<ResidualGateSummary> residualGate,
      Optional<Double> scoreThreshold,
      Optional<Map<String, Double>> sensitivity,
      List<FlaggedGroup> groups,
      List<Double> explainedVarianceRatio,
      double estimatedError,
      Diagnostics diagnostics,
      Map<String, @Nullable Object> options)
      implements Documents.Inlined {
    public boolean isCentred() {
      return Objects.equals(options.get("center"), true);
    }

    /// Returns the default if the options name no known rule.
    public Missing missing() {
      for (Missing rule : Missing.values()) {
        if (Documents.name(rule).equals(options.get("missing"))) {
          return rule;
        }
      }
      return Missing.FLAG;
    }
  }

  public record SketchSummary(String family, int size) {}

  /// The outer thresholds flag a row by its norm alone. The others only add their reason to a row
  /// that is flagged anyway. They are the same unless the method is `subspace`.
  public record NormGateSummary(
      double median,
      double spread,
      Optional<Double> threshold,
      Optional<Double> lowerThreshold,
      Optional<Double> outerThreshold,
      Optional<Double> outerLowerThreshold,
      String estimator) {}

  public record ResidualGateSummary(
      double median,
      double spread,
      Optional<Double> threshold,
      double thresholdScore,
      String estimator,
      int rank) {}

  /// How far the flagged rows' norms lie from the retained rows'.
  ///
  /// @param gap the paper's γ
  /// @param separationHolds whether no sketch could bring a flagged norm under the gate
  public record Diagnostics(
      double flaggedShare,
      double largestRetainedNorm,
      Optional<Double> smallestFlaggedNorm,
      Optional<Double> gap,
      Optional<Boolean> separationHolds,
      Optional<Double> dropScore) {}

  public record RunDetails(
      int threads, Optional<SpillSummary> spill, Optional<ResumePoint> resumed) {}

  public record SpillSummary(long bytes, int passes) {}

  /// Where a resumed run took over.
  ///
  /// @param pass 0 while rows were being spilled
  public record ResumePoint(int pass, long row) {}

  /// A host may wrap a fit, and the wrapper has only the map.
  public static FitSummary of(Fit fit) {
    return fit instanceof Provider provider
        ? provider.typedSummary()
        : Documents.read(FitSummary.class, fit.summary());
  }

  /// Returns this summary with the accounts of a workflow that did more than fit.
  public FitSummary with(
      InputReads allReads, List<String> allWarnings, Map<String, Double> allTimings) {
    return new FitSummary(
        rows,
        columns,
        rank,
        rankRule,
        flagged,
        method,
        allReads,
        details,
        allWarnings,
        run,
        allTimings);
  }
}
