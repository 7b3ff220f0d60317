package dev.rowsieve.engine;

import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/// What a fit may use, and how the host watches it. None of it changes the result. Immutable.
public final class Resources {
  private final int threads;
  private final Path spillDirectory;
  private final Progress progress;
  private final BooleanSupplier cancelled;

  private Resources(
      int threads, Path spillDirectory, Progress progress, BooleanSupplier cancelled) {
    this.threads = threads;
    this.spillDirectory = spillDirectory;
    this.progress = progress;
    this.cancelled = cancelled;
  }

  /// Every processor, the system's temporary folder, no progress reports and no cancellation.
  public static Resources defaults() {
    return new Resources(
        Runtime.getRuntime().availableProcessors(),
        Path.of(System.getProperty("java.io.tmpdir")),
        (step, rowsDone, rowCount) -> {},
        () -> false);
  }

  public Resources withThreads(int threads) {
    FitOptions.require(threads >= 1, "threads must be at least 1", threads);
    return new Resources(threads, spillDirectory, progress, cancelled);
  }

  /// An existing folder for the per-row figures, up to 16 bytes a row. Nothing is left in it.
  public Resources withSpillDirectory(Path spillDirectory) {
    return new Resources(threads, spillDirectory, progress, cancelled);
  }

  public Resources withProgress(Progress progress) {
    return new Resources(threads, spillDirectory, progress, cancelled);
  }

  /// `cancelled` is polled often, from any thread. Once it is true, the fit throws a
  /// [RowsieveException] of kind `CANCELLED`.
  public Resources withCancellation(BooleanSupplier cancelled) {
    return new Resources(threads, spillDirectory, progress, cancelled);
  }

  public int threads() {
    return threads;
  }

  public Path spillDirectory() {
    return spillDirectory;
  }

  public Progress progress() {
    return progress;
  }

  public BooleanSupplier cancellation() {
    return cancelled;
  }
}
