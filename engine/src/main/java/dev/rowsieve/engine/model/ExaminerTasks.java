package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.model.Examiner.Rows;
import dev.rowsieve.engine.model.Examiner.Wanted;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.SparseBlocks;
import dev.rowsieve.engine.pass.SparseRows;
import dev.rowsieve.engine.pass.TreatedSource;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/// Shares out the examining of a whole source among the threads of a [Fold].
public final class ExaminerTasks {
  private static final long READ_BYTES = 256 << 10;
  private static final int CHUNK_ROWS = 1 << 13;

  private ExaminerTasks() {}

  /// The rows that make a result worth handing on.
  public static int chunkRows(Model model, Wanted wanted) {
    long bytes =
        Double.BYTES
            * ((wanted.rows() == Rows.NONE ? 1L : model.columnCount())
                + (wanted.coordinates() ? model.rank() : 0));
    return Math.clamp((1 << 20) / bytes, 1, CHUNK_ROWS);
  }

  /// One thread's share of a source, whose width is the model's.
  public static Fold.Task<Examined> of(Model model, RowSource source, Wanted wanted, Arena arena)
      throws IOException {
    FittedModel fitted = (FittedModel) model;
    SparseRows entries = SparseRows.ifFaster(TreatedSource.of(source, fitted.standard().gaps()));
    if (entries != null
        && wanted.rows() == Rows.NONE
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
            wanted.verdicts() ? standard.gate().verdicts(blocks.measure(block), 0) : null;
        double[] coordinates =
            wanted.coordinates() ? wanted.scaled(blocks.project(block), model) : new double[0];
        runs.add(
            new Examined(
                firstRow + done, block.rowCount(), verdicts, coordinates, MemorySegment.NULL));
      }
      return Examined.join(runs);
    };
  }
}
