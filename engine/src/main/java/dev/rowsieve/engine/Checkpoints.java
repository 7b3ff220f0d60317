package dev.rowsieve.engine;

import dev.rowsieve.engine.store.CheckpointFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/// Where and how often a fit saves its progress. A fit that finds a checkpoint there goes on from
/// it, and gives the same bytes as one that was never stopped.
///
/// @param directory an existing folder, for one fit at a time
/// @param inputId text that changes whenever the rows do, such as a version or a checksum
/// @param interval the least time between two checkpoints within a pass; slow disks get more
public record Checkpoints(Path directory, String inputId, Duration interval) {
  /// With an interval of two seconds.
  public Checkpoints(Path directory, String inputId) {
    this(directory, inputId, Duration.ofSeconds(2));
  }

  public Checkpoints {
    FitOptions.require(
        !interval.isNegative(), "the checkpoint interval must be at least 0", interval);
  }

  /// Whether there is one to go on from.
  public boolean exist() {
    return new CheckpointFolder(directory).holdsCheckpoint();
  }

  /// Removes the checkpoint and the files that it refers to. They outlast the [Fit], so call this
  /// once its result is safe, or to start afresh.
  public void discard() throws IOException {
    new CheckpointFolder(directory).clear();
  }
}
