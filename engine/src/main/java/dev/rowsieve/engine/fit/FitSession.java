package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.Spill;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.Shape;
import dev.rowsieve.engine.pass.Shard;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.refusal.Hopeless;
import dev.rowsieve.engine.spill.RowSpill;
import dev.rowsieve.engine.store.Checkpoint;
import dev.rowsieve.engine.store.Journal;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/// The life of one fit: its plan, its files and its checkpoints, however it ends.
public final class FitSession implements AutoCloseable {
  private final FitOptions options;
  private final Workers workers;
  private final Journal journal;
  private final Intake intake;
  private @Nullable RowFigures figures;

  @FunctionalInterface
  private interface Rows {
    RowSource from(Intake intake) throws IOException;
  }

  private FitSession(RowSource shape, long readerBytes, FitOptions options, Resources resources)
      throws IOException {
    this.options = options;
    workers = plan(shape, readerBytes, options, resources);
    Log.debug("fitting " + shape.columnCount() + " columns on " + workers.threads() + " threads");
    journal =
        new Journal(
            resources, OptionSummary.texts(options), shape.columnCount(), shape.precision());
    intake = new Intake(workers, journal);
  }

  /// The workers that have room. Throws if the options or the memory do not suit the matrix.
  static Workers plan(RowSource shape, long readerBytes, FitOptions options, Resources resources) {
    Refusals.checkShape(shape, options);
    MemoryPlan plan = new MemoryPlan(resources, options, shape, readerBytes);
    return new Workers(resources, plan::threadsFor)
        .forWidth(Pilot.plannedWidth(options, shape.columnCount()));
  }

  /// See [dev.rowsieve.engine.Sieve].
  public static Fit fit(RowSource source, FitOptions options, Resources resources)
      throws IOException {
    boolean spills = Intake.spills(source, resources);
    long readerBytes = source.readerBytes() + (spills ? spillBytes(source) : 0);
    return new FitSession(source, readerBytes, options, resources)
        .run(intake -> intake.take(source, spills));
  }

  /// See [dev.rowsieve.engine.Sieve].
  public static Fit fit(RowStream stream, FitOptions options, Resources resources)
      throws IOException {
    if (resources.spill() == Spill.NEVER) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          "a stream cannot be read twice, so its rows must be spilled. Allow that, or save them to a file first.");
    }
    // For the memory plan, since the row count is not yet known.
    RowSource shape = new Shape(1L << 40, stream.columnCount(), stream.precision());
    return new FitSession(shape, spillBytes(shape), options, resources)
        .run(intake -> intake.take(stream));
  }

  private static long spillBytes(RowSource shape) {
    return RowSpill.threadBytes((long) shape.columnCount() * shape.precision().bytes());
  }

  private Fit run(Rows input) throws IOException {
    Stopwatch stopwatch = new Stopwatch();
    Usage.Start start = Usage.Start.of(journal);
    try {
      RowSource rows = input.from(intake);
      if (intake.spilledBytes() != null) {
        stopwatch.lap("spill");
      }
      RowFigures stored = openFigures(rows);
      Findings findings =
          Fitter.of(Shard.of(rows, stored), options, workers, journal, stopwatch).run();
      Usage usage =
          new Usage(
              workers.threads(),
              intake.bytesRead(),
              intake.spilledBytes(),
              start,
              stopwatch.laps());
      return new FinishedFit(findings, usage, rows, stored, this);
    } catch (IOException | RuntimeException | Error e) {
      abandon(e);
      throw e;
    }
  }

  private RowFigures openFigures(RowSource rows) throws IOException {
    Refusals.checkShape(rows, options);
    boolean withMisfits = options.method() == Method.SUBSPACE;
    long done =
        journal
            .earlier()
            .map(Checkpoint::passes)
            .map(reads -> reads.measured().rowsDone())
            .orElse(0L);
    figures =
        RowFigures.create(
            rows.rowCount(),
            done,
            withMisfits,
            journal.scratch(),
            !Pilot.solvesInMemory(rows, options));
    return figures;
  }

  /// A cancelled fit saves how far it came. After any other failure that need not recur, the last
  /// checkpoint stands.
  private void abandon(Throwable failure) {
    // An interrupt would close the files that are being synced.
    boolean interrupted = Thread.interrupted();
    try (FitSession _ = this) {
      if (failure instanceof RowsieveException e && e.kind() == RowsieveException.Kind.CANCELLED) {
        journal.saveIfQuick();
      } else if (failure instanceof RowsieveException e && e.getCause() instanceof Hopeless) {
        journal.discard();
      }
    } catch (IOException | RuntimeException e) {
      failure.addSuppressed(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (RowFigures _ = figures) {
      intake.close();
    } finally {
      journal.tidy();
    }
  }
}
