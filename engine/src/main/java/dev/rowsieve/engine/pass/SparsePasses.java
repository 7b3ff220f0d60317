package dev.rowsieve.engine.pass;

import org.jspecify.annotations.Nullable;

/// One thread's share of either pass, over the entries of a sparse matrix.
final class SparsePasses {
  private SparsePasses() {}

  /// As [MeasurePass]. Without a judge there are no sums.
  static Fold.Task<Bookmark> measuring(
      SparseRows.Reader reader,
      SparseMeter meter,
      FigureWriter figures,
      @Nullable Judge provisional,
      SparseProjection projection) {
    SparseSums sums = provisional == null ? null : new SparseSums(projection);
    byte[] flags = new byte[SparseMeter.BLOCK_ROWS];
    return (firstRow, count) -> {
      for (int done = 0; done < count; ) {
        SparseRows.Block block = reader.read(firstRow + done, Math.min(flags.length, count - done));
        Measures measures = meter.measure(block, firstRow + done);
        measures.copyTo(figures.chunk(), done, block.rowCount());
        if (provisional != null && sums != null) {
          provisional.flag(measures, firstRow + done, block.rowCount(), flags);
          for (int row = 0; row < block.rowCount(); row++) {
            if (flags[row] == 0) {
              sums.add(block, row, meter.coordinates);
            }
          }
        }
        done += block.rowCount();
      }
      return figures.write(firstRow, count, sums == null ? null : sums.drain());
    };
  }

  /// As [RangePass].
  static Fold.Task<Bookmark> summing(
      SparseRows.Reader reader, RowFilter.Reader verdicts, SparseProjection projection) {
    SparseSums sums = new SparseSums(projection);
    double[] coordinates = new double[SparseMeter.BLOCK_ROWS * projection.stride];
    return (firstRow, count) -> {
      byte[] flags = verdicts.flags(firstRow, count);
      for (int done = 0; done < count; ) {
        SparseRows.Block block =
            reader.read(firstRow + done, Math.min(SparseMeter.BLOCK_ROWS, count - done));
        for (int row = 0; row < block.rowCount(); row++) {
          if (flags[done + row] == 0) {
            projection.project(block, row, coordinates);
            sums.add(block, row, coordinates);
          }
        }
        done += block.rowCount();
      }
      return new Bookmark(count, 0, sums.drain());
    };
  }
}
