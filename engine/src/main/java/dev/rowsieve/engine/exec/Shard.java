package dev.rowsieve.engine.exec;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.Treatment;
import dev.rowsieve.engine.spill.FigureTable;
import java.io.IOException;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/// Consecutive rows that this process can read, or their figures, or both. Rows keep the numbers
/// that they have in the whole input, so a source here counts up to [#endRow].
///
/// On one thread, a job reads the rows once and in ascending order. They can come from an iterator.
public record Shard(
    long firstRow, long endRow, @Nullable RowSource source, @Nullable FigureTable table)
    implements Site {
  /// A whole input.
  public static Shard of(RowSource rows, @Nullable FigureTable figures) {
    return new Shard(0, rows.rowCount(), rows, figures);
  }

  /// The figures of a whole input.
  public static Shard of(FigureTable figures) {
    return new Shard(0, figures.rowCount(), null, figures);
  }

  public RowSource rows() {
    return requireNonNull(source, "the job did not ask for rows");
  }

  public FigureTable figures() {
    return requireNonNull(table, "the job did not ask for figures");
  }

  @Override
  public long rowCount() {
    return endRow - firstRow;
  }

  @Override
  public MatrixShape shape() {
    return MatrixShape.of(rows());
  }

  @Override
  public Shard treated(Treatment gaps) {
    return source == null ? this : new Shard(firstRow, endRow, gaps.treated(source), table);
  }

  @Override
  public <P extends Serializable> P run(Workers workers, Job<P> job) throws IOException {
    return job.run(workers, this);
  }

  @Override
  public void pick(Workers workers, long[] rowNumbers, MemorySegment target) throws IOException {
    PickRows.copy(workers, rows(), rowNumbers, target);
  }
}
