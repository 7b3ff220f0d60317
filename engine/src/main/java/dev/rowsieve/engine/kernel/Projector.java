package dev.rowsieve.engine.kernel;

import java.lang.foreign.Arena;
import java.util.Objects;

/// The products of a block of rows A with a basis Ω, for one thread. [#project] forms Y = AΩ, and
/// the other methods use that Y while the block is still in cache.
///
/// Y is kept with each value repeated across a whole vector. That costs a little cache, and lets
/// one register tile compute AΩ, YᵀA and YΩᵀ, so the JIT compiler has only one large loop to build.
public final class Projector {
  private static final int HEIGHT = Lanes.TILE_HEIGHT;

  /// Bytes of a row that one tile call covers, so that five rows of Ω stay in the first-level
  /// cache.
  private static final int SLAB_BYTES = 4096;

  private final Kernels kernels;
  private final Lanes lanes;
  private final long vectorBytes;
  private final int tileWidth;
  private final int slab;
  private final int maxRows;
  private final int width;

  /// The vector of row `i` and direction `j` is at `repeated + j·repeatedGap + i·vectorBytes`.
  private final long repeated;

  private final long repeatedGap;
  private final long zeros;
  private final Panel fitted;
  private final RowTotals totals;

  /// For blocks of up to `maxRows` rows and a basis of up to `width` directions.
  public Projector(Kernels kernels, Arena arena, int maxRows, int width) {
    this.kernels = kernels;
    this.maxRows = maxRows;
    this.width = width;
    lanes = kernels.lanes;
    vectorBytes = kernels.vectorBytes;
    tileWidth = lanes.tileWidth();
    slab = (int) (SLAB_BYTES / vectorBytes);
    long paddedRows = (long) Math.ceilDiv(maxRows, Panel.ROW_MULTIPLE) * Panel.ROW_MULTIPLE;
    repeatedGap = paddedRows * vectorBytes;
    repeated = kernels.allocateVectors(arena, paddedRows * (width + HEIGHT));
    zeros = kernels.allocateVectors(arena, tileWidth);
    fitted = Panel.zeros(kernels, arena, Panel.ROW_MULTIPLE, slab * lanes.count());
    totals = new RowTotals(kernels, arena, maxRows);
  }

  /// Forms Y for the first `count` rows. `basis` holds one direction a row. Y is also stored in
  /// `coordinates`, whose padding is overwritten.
  public void project(Panel rows, int count, Panel basis, Panel coordinates) {
    int directions = basis.rowCount();
    require(rows, count, basis, directions);
    coordinates.require(count, directions);
    int vectors = kernels.vectors(rows.columnCount());
    for (int first = 0; first < vectors; first += slab) {
      int steps = Math.min(slab, vectors - first);
      for (int j = 0; j < directions; j += HEIGHT) {
        long b = basis.address() + j * basis.gap + first * vectorBytes;
        for (int row = 0; row < count; row += tileWidth) {
          long a = rows.address() + row * rows.gap + first * vectorBytes;
          long y = repeated + j * repeatedGap + row * vectorBytes;
          lanes.tile(a, rows.gap, vectorBytes, b, basis.gap, vectorBytes, steps, first == 0 ? zeros : y, first == 0 ? 0 : repeatedGap, y, repeatedGap);
        }
      }
    }
    long valueBytes = kernels.precision.bytes();
    for (int j = 0; j < directions; j++) {
      lanes.sumLanes(
          repeated + j * repeatedGap,
          count,
          coordinates.address() + j * valueBytes,
          coordinates.gap);
    }
  }

  /// Sets one row of Y to zero.
  public void exclude(int row) {
    long first = repeated + Objects.checkIndex(row, maxRows) * vectorBytes;
    for (int j = 0; j < width; j++) {
      Lanes.MEMORY.asSlice(first + j * repeatedGap, vectorBytes).fill((byte) 0);
    }
  }

  /// Adds YᵀA to `products`, which has one row a direction.
  public void addProducts(Panel rows, int count, Panel products) {
    int directions = products.rowCount();
    require(rows, count, products, directions);
    long lineBytes = tileWidth * vectorBytes;
    long rowBytes = kernels.vectors(rows.columnCount()) * vectorBytes;
    for (long at = 0; at < rowBytes; at += lineBytes) {
      for (int j = 0; j < directions; j += HEIGHT) {
        long y = repeated + j * repeatedGap;
        long sums = products.address() + j * products.gap + at;
lanes.tile(rows.address() + at, vectorBytes, rows.gap, y, repeatedGap, vectorBytes, count, sums, products.gap, sums, products.gap);
      }
    }
  }

  /// Adds each column's sum to row 0 of `moments`, and its sum of squares to row 1.
  public void addMoments(Panel rows, int count, Panel moments) {
    rows.require(count, rows.columnCount());
    moments.require(2, rows.columnCount());
    long rowBytes = kernels.vectors(rows.columnCount()) * vectorBytes;
    for (long at = 0; at < rowBytes; at += 2 * vectorBytes) {
      long sums = moments.address() + at;
      lanes.columnMoments(rows.address() + at, rows.gap, count, sums, sums + moments.gap);
    }
  }

  /// Adds each row's squared distance from the span of the first `rank` directions, which are
  /// orthonormal, to `squares` from index `at` on. The difference is formed in full, because ‖a‖² −
  /// ‖y‖² cancels when a row fits well.
  public void addResidualSquares(
      Panel rows, int count, Panel basis, int rank, double[] squares, int at) {
    require(rows, count, basis, rank);
    int vectors = kernels.vectors(rows.columnCount());
    for (int first = 0; first < vectors; first += slab) {
      int run = Math.min(slab, vectors - first);
      for (int strip = 0; strip < count; strip += Panel.ROW_MULTIPLE) {
        int stripRows = Math.min(Panel.ROW_MULTIPLE, count - strip);
        fit(strip, stripRows, basis.address() + first * vectorBytes, basis.gap, rank, run);
        for (int row = 0; row < stripRows; row += Lanes.ROW_GROUP) {
          long a = rows.address() + (strip + row) * rows.gap + first * vectorBytes;
          long b = fitted.address() + row * fitted.gap;
          lanes.squaredDistances(a, rows.gap, b, fitted.gap, run, totals.slot(strip + row));
        }
      }
      totals.addTo(squares, at, count);
    }
  }

  /// Stores a slab of YΩᵀ for one strip of rows in `fitted`.
  private void fit(int firstRow, int count, long basis, long basisGap, int rank, int vectors) {
    for (long at = 0; at < vectors * vectorBytes; at += tileWidth * vectorBytes) {
      for (int row = 0; row < count; row += HEIGHT) {
        long y = repeated + (firstRow + row) * vectorBytes;
        long out = fitted.address() + row * fitted.gap + at;
        lanes.tile(
            basis + at, vectorBytes, basisGap, y, vectorBytes, repeatedGap, rank, zeros, 0, out, fitted.gap);
      }
    }
  }

  private void require(Panel rows, int count, Panel byDirection, int directions) {
    Objects.checkFromIndexSize(0, count, maxRows);
    Objects.checkFromIndexSize(0, directions, width);
    rows.require(count, rows.columnCount());
    byDirection.require(directions, rows.columnCount());
  }
}
