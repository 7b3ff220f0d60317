package dev.rowsieve.formats.summary;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// What `inspect --json` prints, and a summary has under `input`.
///
/// @param missingValues the numbers and words that were read as "no value", as the user gave them
/// @param pathColumns the names that `--id` takes besides those of the files' own columns
/// @param fingerprint of the input and the options, by which `--resume` knows a finished fit
public record InputSummary(
    MatrixSummary matrix,
    List<ShardSummary> shards,
    List<String> pathColumns,
    List<String> filesSkipped,
    List<String> missingValues,
    List<String> warnings,
    @Nullable String fingerprint) {
  public record ShardSummary(long firstRow, String path, long rows) {}

  public InputSummary withFingerprint(String digest) {

    return new InputSummary(
        matrix, shards, pathColumns, filesSkipped, missingValues, warnings, digest);
  }
}
