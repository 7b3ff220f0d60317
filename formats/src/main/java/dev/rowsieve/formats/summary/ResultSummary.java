package dev.rowsieve.formats.summary;

import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.engine.summary.FitSummary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The `summary.json` of a fit. Those of Spark read as one too.
///
/// @param formatVersion as stored; keys that a later version adds read as empty from an earlier one
/// @param input empty if the rows were a host's own
/// @param invocation null if a host wrote the result
public record ResultSummary(
    long formatVersion,
    Optional<InputSummary> input,
    FitSummary fit,
    OutputSummary output,
    List<Long> flaggedByShard,
    Optional<CellSummary> cells,
    @Nullable Invocation invocation,
    FileList checksums) {
  /// The version of the result folders that this release writes, and the newest that it reads.
  public static final int VERSION = 2;

  /// The arguments of the command that made a result.
  public record Invocation(List<String> command, Optional<ImageShape> imageShape)
      implements Documents.Inlined {}

  /// The sizes and checksums of a result's small files, by name.
  public record FileList(Map<String, FileCheck> files) implements Documents.Inlined {}

  public record FileCheck(long bytes, long crc32c) {}

  /// The keys that tell whether any version of a summary can be read as a fit's.
  ///
  /// @param model present in the summary of `apply` alone
  public record SummaryKind(long formatVersion, Optional<String> model, FileList checksums) {}

  public InputSummary inputOrBlank() {
    return input.isPresent() ? input.get() : Documents.read(InputSummary.class, null);
  }

  public ResultSummary withFit(FitSummary other) {
    return new ResultSummary(
        formatVersion, input, other, output, flaggedByShard, cells, invocation, checksums);
  }
}
