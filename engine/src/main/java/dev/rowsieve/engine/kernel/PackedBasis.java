package dev.rowsieve.engine.kernel;

import java.lang.foreign.Arena;

/// Ω, laid out for a [Projector]. It is immutable, any thread may use it, and it lives as long as
/// its arena.
///
/// Wide rows are projected by dot products, which fill every lane whatever the width of Ω but end
/// in a sum across lanes. For those, each row of the panel holds one tile's five directions,
/// interleaved vector by vector. Narrow rows cannot pay for that sum, so there the lanes run along
/// Ω's width, and the panel has one row for each column of A.
public final class PackedBasis {
  /// Bytes of a row that one tile call covers, so that five directions stay in the first-level
  /// cache.
  static final int SLAB_BYTES = 4096;

  /// What ending a dot product costs, in multiply-adds of whole vectors.
  private static final int DOT_END_COST = 12;

  private static final int HEIGHT = Lanes.TILE_HEIGHT;

  final boolean byDots;
  final Panel panel;
  private final int width;
  private final int columnCount;

  /// `directions` are the columns of Ω.
  public PackedBasis(Kernels kernels, Arena arena, double[]... directions) {
    width = directions.length;
    columnCount = directions[0].length;
    byDots = prefersDots(kernels);
    panel =
        byDots
            ? interleaved(kernels, arena, directions)
            : Panel.of(kernels, arena, transposed(directions));
  }

  /// The number of directions.
  public int width() {
    return width;
  }

  /// The length of a direction.
  public int columnCount() {
    return columnCount;
  }

  private boolean prefersDots(Kernels kernels) {
    long dots =
        (long) Math.ceilDiv(width, HEIGHT) * HEIGHT * (kernels.vectors(columnCount) + DOT_END_COST);
    long broadcasts =
        (long) columnCount
            * Math.ceilDiv(kernels.vectors(width), Lanes.LINE_VECTORS)
            * Lanes.LINE_VECTORS;
    long rowBytes = (long) columnCount * kernels.precision.bytes();
    // Beyond half a slab, Ω leaves the first-level cache, which slows the broadcasts by a third.
    // Beyond
    // a whole one, their float sum over the whole row would drift too.
    return rowBytes > SLAB_BYTES || 3 * dots <= (rowBytes > SLAB_BYTES / 2 ? 4 : 3) * broadcasts;
  }

  private Panel interleaved(Kernels kernels, Arena arena, double[][] directions) {
    int lanes = kernels.lanes.count();
    int length = Math.multiplyExact(HEIGHT, kernels.alignedColumn(columnCount));
    Panel tiles = Panel.unpaddedRows(kernels, arena, Math.ceilDiv(width, HEIGHT), length);
    for (int tile = 0; tile < tiles.rowCount(); tile++) {
      double[] values = new double[length];
      for (int line = 0; line < Math.min(HEIGHT, width - tile * HEIGHT); line++) {
        double[] direction = directions[tile * HEIGHT + line];
        for (int first = 0; first < columnCount; first += lanes) {
          int count = Math.min(lanes, columnCount - first);
          System.arraycopy(direction, first, values, first * HEIGHT + line * lanes, count);
        }
      }
      tiles.setRow(tile, values);
    }
    return tiles;
  }

  private double[][] transposed(double[][] directions) {
    double[][] columns = new double[columnCount][width];
    for (int j = 0; j < width; j++) {
      for (int column = 0; column < columnCount; column++) {
        columns[column][j] = directions[j][column];
      }
    }
    return columns;
  }
}
