package dev.rowsieve.formats.summary;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// What `inspect --json` prints, and a summary has under `input`.
///
/// @param missingValues the numbers and words that were read as "no value", as the user gave them
/// @param pathColumns the names that `--id` takes besides those of the files' own columns
/// @param deltaTables the folders among the input whose logs named the shards
/// @param fingerprint of the input and the options, by which `--resume` knows a finished fit
/// @param contentSample with the fingerprint, tells `clean` that its input is the fitted one
public record InputSummary(
    MatrixSummary matrix,
    List<ShardSummary> shards,
    List<String> pathColumns,
    List<String> filesSkipped,
    List<String> deltaTables,
    List<String> missingValues,
    List<String> warnings,
    @Nullable String fingerprint,
    @Nullable String contentSample) {
  /// An absent key is read as an empty text, and release 0.1.0 stored no sample.
  public InputSummary {
    contentSample = "".equals(contentSample) ? null : contentSample;
  }

  public record ShardSummary(long firstRow, String path, long rows) {}

  public InputSummary identified(String digest, @Nullable String sample) {
    return new InputSummary(
        matrix,
        shards,
        pathColumns,
        filesSkipped,
        deltaTables,
        missingValues,
        warnings,
        digest,
        sample);
  }
}
