package dev.rowsieve.engine.model;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.SparseBlocks;
import dev.rowsieve.engine.pass.SparseRows;
import dev.rowsieve.engine.pass.TreatedSource;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Runs rows through a model, for one thread.
public final class Examiner implements AutoCloseable {
  private static final long READ_BYTES = 256 << 10;
  private static final int CHUNK_ROWS = 1 << 13;

  /// Which rows come back.
  public enum Rows {
    NONE,
    AS_READ,
    /// Projected onto the components, in the original units.
    RECONSTRUCTED
  }

  /// What to find out.
  ///
  /// @param whiten whether each coordinate is divided by its deviation among the retained rows
  public record Wanted(boolean verdicts, boolean coordinates, boolean whiten, Rows rows) {}

  private final FittedModel model;
  private final Precision precision;
  private final Wanted wanted;
  private final Arena arena;
  private final @Nullable RowJudge judge;
  private @Nullable Projection projection;
  private MemorySegment rounded = MemorySegment.NULL;

  /// For rows in this `precision`. It lives as long as `arena`.
  public Examiner(Model model, Precision precision, Wanted wanted, Arena arena) {
    this.model = (FittedModel) model;
    this.precision = precision;
    this.wanted = wanted;
    this.arena = arena;
    judge = wanted.verdicts ? model.newJudge() : null;
  }

  /// The rows that make a result worth handing on.
  public static int chunkRows(Model model, Wanted wanted) {
    long bytes =
        Double.BYTES
            * ((wanted.rows == Rows.NONE ? 1L : model.columnCount())
                + (wanted.coordinates ? model.rank() : 0));
    return Math.clamp((1 << 20) / bytes, 1, CHUNK_ROWS);
  }

  /// One thread's share of a source, whose width is the model's.
  public static Fold.Task<Examined> task(Model model, RowSource source, Wanted wanted, Arena arena)
      throws IOException {
    FittedModel fitted = (FittedModel) model;
    SparseRows entries = SparseRows.ifFaster(TreatedSource.of(source, fitted.standard().gaps()));
    if (entries != null
        && wanted.rows == Rows.NONE
        && fitted.standard().sketch().family() == SketchFamily.EXACT) {
      return sparse(fitted, entries, wanted, arena);
    }
    long rowBytes = (long) source.columnCount() * source.precision().bytes();
    int readRows = Math.clamp(READ_BYTES / rowBytes, Panel.ROW_MULTIPLE, CHUNK_ROWS);
    MemorySegment buffer = arena.allocate(readRows * rowBytes, Long.BYTES);
    RowSource.Reader reader = source.newReader();
    Examiner examiner = new Examiner(model, source.precision(), wanted, arena);
    return new Fold.Task<>() {
      @Override
      public Examined run(long firstRow, int count) throws IOException {
        List<Examined> runs = new ArrayList<>();
        for (int done = 0; done < count; done += readRows) {
          int rows = Math.min(readRows, count - done);
          reader.read(firstRow + done, rows, buffer);
          runs.add(examiner.examine(buffer.asSlice(0, rows * rowBytes), firstRow + done, rows));
        }
        return Examined.join(runs);
      }

      @Override
      public void close() throws IOException {
        try (examiner) {
          reader.close();
        }
      }
    };
  }

  private static Fold.Task<Examined> sparse(
      FittedModel model, SparseRows entries, Wanted wanted, Arena arena) {
    Standard standard = model.standard();
    SparseBlocks blocks =
        new SparseBlocks(
            standard.gauge(arena), standard.precision(), model.frame(), model.components(), arena);
    SparseRows.Reader reader = entries.readers().get();
    return (firstRow, count) -> {
      List<Examined> runs = new ArrayList<>();
      for (int done = 0; done < count; done += runs.getLast().count()) {
        SparseRows.Block block =
            reader.read(firstRow + done, Math.min(SparseBlocks.MOST_ROWS, count - done));
        Verdicts verdicts =
            wanted.verdicts ? standard.gate().verdicts(blocks.measure(block), 0) : null;
        double[] coordinates =
            wanted.coordinates ? finish(model, blocks.project(block), wanted) : new double[0];
        runs.add(
            new Examined(
                firstRow + done, block.rowCount(), verdicts, coordinates, MemorySegment.NULL));
      }
      return Examined.join(runs);
    };
  }

  /// `rows` holds just `count` rows, whose missing values may be filled in place.
  public Examined examine(MemorySegment rows, long firstRow, int count) {
    MemorySegment out =
        wanted.rows == Rows.NONE
            ? MemorySegment.NULL
            : MemorySegment.ofArray(rows.toArray(JAVA_BYTE));
    model.standard().gaps().treat(rows, precision, model.columnCount(), firstRow, count);
    Verdicts verdicts = judge == null ? null : judge.judge(inModelPrecision(rows), count);
    double[] coordinates = new double[0];
    if (wanted.coordinates || wanted.rows == Rows.RECONSTRUCTED) {
      projection = projection == null ? new Projection(model, arena) : projection;
      coordinates = projection.coordinates(rows, precision, count);
      if (wanted.rows == Rows.RECONSTRUCTED) {
        projection.reconstruct(coordinates, out, precision);
      }
    }
    return new Examined(
        firstRow,
        count,
        verdicts,
        wanted.coordinates ? finish(model, coordinates, wanted) : new double[0],
        out);
  }

  /// A component with no variance whitens to 0.
  private static double[] finish(Model model, double[] coordinates, Wanted wanted) {
    double[] deviations = model.deviations();
    for (int i = 0; wanted.whiten && i < coordinates.length; i++) {
      double deviation = deviations[i % deviations.length];
      coordinates[i] = deviation > 0 ? coordinates[i] / deviation : 0 * Math.abs(coordinates[i]);
    }
    return coordinates;
  }

  private MemorySegment inModelPrecision(MemorySegment rows) {
    Precision target = model.precision();
    if (target == precision) {
      return rows;
    }
    long count = rows.byteSize() / precision.bytes();
    if (rounded.byteSize() < count * target.bytes()) {
      rounded = arena.allocate(2 * count * target.bytes(), Long.BYTES);
    }
    for (long i = 0; i < count; i++) {
      if (precision.isMissing(rows, i)) {
        target.setMissing(rounded, i);
      } else {
        target.set(rounded, i, precision.get(rows, i));
      }
    }
    return rounded;
  }

  @Override
  public void close() {
    if (judge != null) {
      judge.close();
    }
  }
}
