package dev.rowsieve.engine;

import static dev.rowsieve.engine.refusal.OutOfRange.require;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// What a fit may use, and how the host watches it. None of it changes the result, unless a warning
/// says that memory ran short. Immutable.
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
    return with(copy -> copy.threads = threads);
  }

  /// Borrows the other threads from `executor`, in place of starting them. The calling thread works
  /// too and never waits for a task to start, so a busy executor only slows the fit.
  public Resources withExecutor(Executor executor) {
    return with(copy -> copy.executor = executor);
  }

  /// The budget for the fit's heap and native memory together. The fit takes fewer threads to keep
  /// it, and is refused if one is too many. If the rows then call for more directions than have
  /// room, it takes fewer and warns.
  public Resources withMemory(long bytes) {
    return withMemory(bytes, 0);
  }

  /// A budget of which the host has `spent` a part, as on the JVM itself. Refusals count that in.
  public Resources withMemory(long bytes, long spent) {
    require(bytes >= 1, "memory", "at least 1 byte", bytes);
    require(spent >= 0, "memorySpent", "at least 0", spent);
    return with(copy -> copy.memory = bytes).with(copy -> copy.memorySpent = spent);
  }

  /// [Spill#AUTO] by default.
  public Resources withSpill(Spill spill) {
    return with(copy -> copy.spill = spill);
  }

  /// An existing folder for spilled rows and for the per-row figures, which take up to 44 bytes a
  /// row. By default the checkpoints' folder, or else the system's temporary one.
  public Resources withSpillDirectory(Path spillDirectory) {
    return with(copy -> copy.spillDirectory = spillDirectory);
  }

  public Resources withCheckpoints(Checkpoints checkpoints) {
    return with(copy -> copy.checkpoints = checkpoints);
  }

  public Resources withProgress(Progress progress) {
    return with(copy -> copy.progress = progress);
  }

  /// `cancelled` is polled often, from any thread. Once it is true, the fit throws a
  /// [RowsieveException] of kind `CANCELLED`. Interrupting the calling thread does the same.
  public Resources withCancellation(BooleanSupplier cancelled) {
    return with(copy -> copy.cancelled = cancelled);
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

  private Resources with(Consumer<Resources> change) {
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
    change.accept(copy);
    return copy;
  }
}
