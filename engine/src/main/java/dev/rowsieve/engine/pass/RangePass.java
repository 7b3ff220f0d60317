package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// One read that is a whole range-finder step: while a block of retained rows is in cache, it forms
/// Y = ÂΩ and adds to YᵀÂ and YᵀY. Y itself is never stored.
public final class RangePass implements Fold<Bookmark> {
  private final RowSource source;
  private final Kernels kernels;
  private final Blocking blocking;
  private final RowFilter filter;
  private final AffineMap toFrame;
  private final @Nullable PackedBasis basis;
  private final Bookmark bookmark;

  private RangePass(
      RowSource source,
      Kernels kernels,
      RowFilter filter,
      AffineMap toFrame,
      @Nullable PackedBasis basis,
      Bookmark bookmark) {
    this.bookmark = bookmark;
    this.source = source;
    this.kernels = kernels;
    this.filter = filter;
    this.toFrame = toFrame;
    this.basis = basis;
    blocking = Blocking.of(source);
  }

  /// Sums the rows that `filter` retains. `basis` is Ω, one direction a row; with none, Ω is the
  /// identity.
  public static RangeSums run(
      Workers workers, RowSource source, RowFilter filter, Frame frame, double[][] basis)
      throws IOException {
    return run(workers, source, filter, frame, basis, new Bookmark());
  }

  /// The same, going on from `bookmark`.
  public static RangeSums run(
      Workers workers,
      RowSource source,
      RowFilter filter,
      Frame frame,
      double[][] basis,
      Bookmark bookmark)
      throws IOException {
    Workers sized = workers.forWidth(basis.length);
    SparseRows entries = basis.length == 0 ? null : SparseRows.ifFaster(source);
    if (entries != null) {
      SparseProjection projection = new SparseProjection(frame, source.precision(), basis);
      int chunkRows = entries.chunkRows(source);
      sized.fold(
          bookmark.rowsDone(),
          source.rowCount(),
          chunkRows,
          Fold.of(
              arena ->
                  SparsePasses.summing(
                      entries.readers().get(), filter.newReader(arena, chunkRows), projection),
              bookmark::advance));
      return Objects.requireNonNull(bookmark.sums());
    }
    Kernels kernels = Kernels.best(source.precision());
    try (Arena arena = Arena.ofConfined()) {
      RangePass pass =
          new RangePass(
              source,
              kernels,
              filter,
              frame.toMap(kernels, arena),
              basis.length == 0 ? null : new PackedBasis(kernels, arena, basis),
              bookmark);
      sized.fold(bookmark.rowsDone(), source.rowCount(), pass.blocking.chunkRows(), pass);
      return Objects.requireNonNull(bookmark.sums());
    }
  }

  @Override
  public Task<Bookmark> newTask(Arena arena) throws IOException {
    return new Worker(arena);
  }

  @Override
  public void merge(Bookmark chunk) {
    bookmark.advance(chunk);
  }

  private final class Worker implements Task<Bookmark> {
    private final Panel raw;
    private final SumBlock block;
    private final RowFilter.Reader verdicts;
    private final RowSource.Reader reader;
    private int filled;

    Worker(Arena arena) throws IOException {
      raw = Panel.gapless(kernels, arena, blocking.readRows(), source.columnCount());
      block =
          basis == null
              ? new GramBlock(kernels, arena, blocking.blockRows(), source.columnCount())
              : new RangeBlock(kernels, arena, blocking.blockRows(), basis);
      verdicts = filter.newReader(arena, blocking.chunkRows());
      reader = source.newReader();
    }

    @Override
    public Bookmark run(long firstRow, int count) throws IOException {
      byte[] flags = verdicts.flags(firstRow, count);
      for (int done = 0; done < count; done += raw.rowCount()) {
        int rows = Math.min(raw.rowCount(), count - done);
        reader.read(firstRow + done, rows, raw.memory());
        gather(flags, done, rows);
      }
      multiply();
      return new Bookmark(count, 0, block.drain());
    }

    /// Packs the retained rows together, so that flagged rows cost no arithmetic.
    private void gather(byte[] flags, int firstFlag, int rows) {
      int row = 0;
      while (row < rows) {
        int limit = Math.min(rows - row, blocking.blockRows() - filled);
        int run = 0;
        while (run < limit && flags[firstFlag + row + run] == 0) {
          run++;
        }
        toFrame.apply(raw, row, run, block.rows(), filled);
        filled += run;
        row += run < limit ? run + 1 : run;
        if (filled == blocking.blockRows()) {
          multiply();
        }
      }
    }

    private void multiply() {
      if (filled > 0) {
        block.add(filled);
        filled = 0;
      }
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
