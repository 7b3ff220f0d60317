package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.summary.FitSummary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The `summary.json` of a fit on Spark, before the checksums of its files are added.
///
/// @param output null for the estimator, as is `command`
public record SparkSummary(
    long formatVersion,
    SparkInput input,
    FitSummary fit,
    SparkRun spark,
    @Nullable OutputSummary output,
    @Nullable List<String> command) {
  /// The description of the input, which has no shards.
  ///
  /// @param filesSkipped null for a DataFrame
  public record SparkInput(MatrixSummary matrix, @Nullable List<String> filesSkipped) {}

  public record SparkRun(String version, int partitions, int jobs) {}
}
