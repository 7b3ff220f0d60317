package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.rows.Blocking;
import dev.rowsieve.engine.rows.SparseProjection;
import dev.rowsieve.engine.rows.SparseRows;
import dev.rowsieve.engine.rows.Standardizer;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Objects;

/// One read that is a whole range-finder step: while a block of retained rows is in cache, it forms
/// Y = ÂΩ and adds to YᵀÂ and YᵀY. Y itself is never stored.
///
/// @param basis Ω, one direction a row; with none, Ω is the identity
@SuppressWarnings("ArrayRecordComponent")
public record RangePass(RowFilter retained, Standardizer standardizer, double[][] basis)
    implements Pass {
  /// The sums of a source that has no stored figures.
  public RangeSums sumsOf(Workers workers, RowSource source) throws IOException {
    return Objects.requireNonNull(run(workers, Shard.of(source, null)).sums());
  }

  @Override
  public Needs needs() {
    return Needs.BOTH;
  }

  @Override
  public void advance(Workers workers, Shard shard, PassState state) throws IOException {
    RowSource source = shard.rows();
    WarmUp.ensure(source.precision());
    SparseRows entries = basis.length == 0 ? null : SparseRows.ifFaster(source);
    int chunkRows = entries == null ? Blocking.of(source).chunkRows() : entries.chunkRows(source);
    try (Arena shared = Arena.ofConfined()) {
      Fold.Tasks<PassState> tasks =
          entries == null ? denseTasks(shard, shared) : sparseTasks(shard, entries, chunkRows);
      workers
          .forWidth(basis.length)
          .fold(state.rowsDone(), source.rowCount(), chunkRows, Fold.of(tasks, state::advance));
    }
  }

  private Fold.Tasks<PassState> denseTasks(Shard shard, Arena shared) {
    RowSource source = shard.rows();
    Kernels kernels = Kernels.best(source.precision());
    Blocking blocking = Blocking.of(source);
    AffineMap toStandard = standardizer.toMap(kernels, shared);
    PackedBasis packed = basis.length == 0 ? null : new PackedBasis(kernels, shared, basis);
    return arena -> {
      Panel raw = Panel.gapless(kernels, arena, blocking.readRows(), source.columnCount());
      SumBlock block =
          packed == null
              ? new GramBlock(kernels, arena, blocking.blockRows(), source.columnCount())
              : new RangeBlock(kernels, arena, blocking.blockRows(), packed);
      RowPacker packer = new RowPacker(toStandard, block);
      RowFilter.Reader verdicts = retained.newReader(shard, arena, blocking.chunkRows());
      return Fold.Task.reading(
          source,
          (reader, firstRow, count) -> {
            byte[] flags = verdicts.flags(firstRow, count);
            for (int done = 0; done < count; done += raw.rowCount()) {
              int rows = Math.min(raw.rowCount(), count - done);
              reader.read(firstRow + done, rows, raw.memory());
              packer.add(raw, rows, flags, done);
            }
            packer.multiply();
            return new PassState(count, 0, block.drain());
          });
    };
  }

  private Fold.Tasks<PassState> sparseTasks(Shard shard, SparseRows entries, int chunkRows) {
    SparseProjection projection =
        new SparseProjection(standardizer, shard.rows().precision(), basis);
    return arena -> {
      SparseRows.Reader reader = entries.readers().get();
      RowFilter.Reader verdicts = retained.newReader(shard, arena, chunkRows);
      SparseSums sums = new SparseSums(projection);
      double[] coordinates = new double[SparseRows.BLOCK_ROWS * projection.stride];
      return (firstRow, count) -> {
        byte[] flags = verdicts.flags(firstRow, count);
        for (int done = 0; done < count; ) {
          SparseRows.Block block =
              reader.read(firstRow + done, Math.min(SparseRows.BLOCK_ROWS, count - done));
          for (int row = 0; row < block.rowCount(); row++) {
            if (flags[done + row] == 0) {
              projection.project(block, row, coordinates);
              sums.add(block, row, coordinates);
            }
          }
          done += block.rowCount();
        }
        return new PassState(count, 0, sums.drain());
      };
    };
  }

  /// Packs the retained rows together, so that flagged rows cost no arithmetic.
  private static final class RowPacker {
    private final AffineMap toStandard;
    private final SumBlock block;
    private int filled;

    RowPacker(AffineMap toStandard, SumBlock block) {
      this.toStandard = toStandard;
      this.block = block;
    }

    void add(Panel raw, int rows, byte[] flags, int firstFlag) {
      int blockRows = block.rows().rowCount();
      int row = 0;
      while (row < rows) {
        int limit = Math.min(rows - row, blockRows - filled);
        int run = 0;
        while (run < limit && flags[firstFlag + row + run] == 0) {
          run++;
        }
        toStandard.apply(raw, row, run, block.rows(), filled);
        filled += run;
        row += run < limit ? run + 1 : run;
        if (filled == blockRows) {
          multiply();
        }
      }
    }

    void multiply() {
      if (filled > 0) {
        block.add(filled);
        filled = 0;
      }
    }
  }
}
