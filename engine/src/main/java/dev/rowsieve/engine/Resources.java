package dev.rowsieve.engine;

import static dev.rowsieve.engine.refusal.OutOfRange.require;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/// What a fit may use, and how the host watches it. None of it changes the result. Immutable.
public final class Resources {
  private int threads = Runtime.getRuntime().availableProcessors();
  private @Nullable Executor executor;
  private long memory = Runtime.getRuntime().maxMemory();
  private long memorySpent;
  private Spill spill = Spill.AUTO;
  private @Nullable Path spillDirectory;
  private @Nullable Checkpoints checkpoints;
  private Progress progress = (step, rowsDone, rowCount) -> {};
  private BooleanSupplier cancelled = () -> false;

  private Resources() {}

  /// Every processor, as much memory as the JVM's heap limit, and no checkpoints, progress reports
  /// or cancellation. The JVM derives its figures from a container's limits.
  public static Resources defaults() {
    return new Resources();
  }

  /// The most threads that work at once, the caller's included.
  public Resources withThreads(int threads) {
    require(threads >= 1, "threads", "at least 1", threads);
    Resources copy = copy();
    copy.threads = threads;
    return copy;
  }

  /// Borrows the other threads from `executor`, in place of starting them. The calling thread works
  /// too and never waits for a task to start, so a busy executor only slows the fit.
  public Resources withExecutor(Executor executor) {
    Resources copy = copy();
    copy.executor = executor;
    return copy;
  }

  /// The budget for the fit's heap and native memory together. The fit takes fewer threads to keep
  /// it, and is refused if one is too many.
  public Resources withMemory(long bytes) {
    return withMemory(bytes, 0);
  }

  /// A budget of which the host has `spent` a part, as on the JVM itself. Refusals count that in.
  public Resources withMemory(long bytes, long spent) {
    require(bytes >= 1, "memory", "at least 1 byte", bytes);
    require(spent >= 0, "spent memory", "at least 0", spent);
    Resources copy = copy();
    copy.memory = bytes;
    copy.memorySpent = spent;
    return copy;
  }

  /// [Spill#AUTO] by default.
  public Resources withSpill(Spill spill) {
    Resources copy = copy();
    copy.spill = spill;
    return copy;
  }

  /// An existing folder for spilled rows and for the per-row figures, which take up to 16 bytes a
  /// row. By default the checkpoints' folder, or else the system's temporary one.
  public Resources withSpillDirectory(Path spillDirectory) {
    Resources copy = copy();
    copy.spillDirectory = spillDirectory;
    return copy;
  }

  public Resources withCheckpoints(Checkpoints checkpoints) {
    Resources copy = copy();
    copy.checkpoints = checkpoints;
    return copy;
  }

  public Resources withProgress(Progress progress) {
    Resources copy = copy();
    copy.progress = progress;
    return copy;
  }

  /// `cancelled` is polled often, from any thread. Once it is true, the fit throws a
  /// [RowsieveException] of kind `CANCELLED`. Interrupting the calling thread does the same.
  public Resources withCancellation(BooleanSupplier cancelled) {
    Resources copy = copy();
    copy.cancelled = cancelled;
    return copy;
  }

  public int threads() {
    return threads;
  }

  public Optional<Executor> executor() {
    return Optional.ofNullable(executor);
  }

  public long memory() {
    return memory;
  }

  public long memorySpent() {
    return memorySpent;
  }

  public Spill spill() {
    return spill;
  }

  public Path spillDirectory() {
    if (spillDirectory != null) {
      return spillDirectory;
    }
    return checkpoints == null
        ? Path.of(System.getProperty("java.io.tmpdir"))
        : checkpoints.directory();
  }

  public Optional<Checkpoints> checkpoints() {
    return Optional.ofNullable(checkpoints);
  }

  public Progress progress() {
    return progress;
  }

  public BooleanSupplier cancellation() {
    return cancelled;
  }

  private Resources copy() {
    Resources copy = new Resources();
    copy.threads = threads;
    copy.executor = executor;
    copy.memory = memory;
    copy.memorySpent = memorySpent;
    copy.spill = spill;
    copy.spillDirectory = spillDirectory;
    copy.checkpoints = checkpoints;
    copy.progress = progress;
    copy.cancelled = cancelled;
    return copy;
  }
}
