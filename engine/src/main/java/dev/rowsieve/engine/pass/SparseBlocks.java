package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.Precision;
import java.lang.foreign.Arena;
import java.util.Arrays;

/// Measures and projects sparse rows that took no part in a fit, for one thread.
public final class SparseBlocks {
  public static final int MOST_ROWS = SparseMeter.BLOCK_ROWS;

  private final SparseMeter meter;
  private final SparseProjection onComponents;

  /// `frame` and `components` are the model's, and `gauge` is its gate's.
  public SparseBlocks(
      Gauge gauge, Precision precision, Frame frame, double[][] components, Arena arena) {

    meter =
        new SparseMeter(
            new SparseProjection(gauge.frame(), precision, gauge.subspaceOrNone().directions()),
            gauge,
            precision,
            arena);
    onComponents = new SparseProjection(frame, Precision.FLOAT64, components);
  }

  /// The figures are the caller's.
  public Measures measure(SparseRows.Block block) {
    Measures found = meter.measure(block, 0);
    int count = block.rowCount();
    return new Measures(
        Arrays.copyOf(found.norms(), count),
        Arrays.copyOf(found.misfits(), Math.min(count, found.misfits().length)));
  }

  /// The coordinates, row after row.
  public double[] project(SparseRows.Block block) {
    int rank = onComponents.width;
    double[] padded = new double[block.rowCount() * onComponents.stride];
    double[] coordinates = new double[block.rowCount() * rank];
    for (int row = 0; row < block.rowCount(); row++) {
      onComponents.project(block, row, padded);
      System.arraycopy(padded, row * onComponents.stride, coordinates, row * rank, rank);
    }
    return coordinates;
  }
}
