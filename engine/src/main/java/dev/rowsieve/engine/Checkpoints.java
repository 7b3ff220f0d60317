package dev.rowsieve.engine;

import static dev.rowsieve.engine.refusal.OutOfRange.require;

import dev.rowsieve.engine.store.CheckpointFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/// Where and how often a fit saves its progress. A fit that finds a checkpoint there goes on from
/// it, and gives the same bytes as one that was never stopped. Immutable.
public final class Checkpoints {
  private final Path directory;
  private final String inputId;
  private final Duration interval;

  private Checkpoints(Path directory, String inputId, Duration interval) {
    this.directory = directory;
    this.inputId = inputId;
    this.interval = interval;
  }

  /// Checkpoints in a folder.
  ///
  /// @param directory an existing folder, for one fit at a time
  /// @param inputId text that changes whenever the rows do, such as a version or a checksum
  public static Checkpoints in(Path directory, String inputId) {
    return new Checkpoints(directory, inputId, Duration.ofSeconds(2));
  }

  /// The least time between two checkpoints within a pass, two seconds by default. Slow disks get
  /// more.
  public Checkpoints withInterval(Duration interval) {
    require(!interval.isNegative(), "checkpointInterval", "at least 0", interval);
    return new Checkpoints(directory, inputId, interval);
  }

  public Path directory() {
    return directory;
  }

  public String inputId() {
    return inputId;
  }

  public Duration interval() {
    return interval;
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
