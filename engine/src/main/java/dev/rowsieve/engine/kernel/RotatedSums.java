package dev.rowsieve.engine.kernel;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/// Squared norms of rows folded onto fewer values. A row is cut into segments of equal length; a
/// fold gives each value a sign, rotates each segment, and adds the segments up. Immutable.
public final class RotatedSums {
  /// Value `i` of segment `s + 1` is added to place `(i − rotations[s]) mod length`, with the sign
  /// `signs[s][place]`. The first segment stays as it is: only how the others meet it matters.
  @SuppressWarnings("ArrayRecordComponent")
  public record Fold(int[] rotations, byte[][] signs) {}

  private final Kernels kernels;
  private final int columnCount;
  private final int length;
  private final int segmentCount;

  /// For each fold and later segment, a long: where its rotation starts in a staged row.
  private final long starts;

  private final Panel signs;

  /// Each later segment is staged twice in a row, so that every rotation of it is a contiguous run.
  private final int stagedLength;

  /// `length` is below `columnCount`, so there are two segments or more.
  public RotatedSums(Kernels kernels, Arena arena, int columnCount, int length, List<Fold> folds) {
    Objects.checkIndex(length, columnCount);
    WarmUp.ofSignedSums(kernels);
    this.kernels = kernels;
    this.columnCount = columnCount;
    this.length = length;
    segmentCount = Math.ceilDiv(columnCount, length);
    int moved = segmentCount - 1;
    stagedLength = kernels.alignedColumn(length) * 2;

    MemorySegment offsets = arena.allocate(ValueLayout.JAVA_LONG, (long) folds.size() * moved);
    starts = offsets.address();
    int lanes = kernels.lanes.count();
    signs =
        Panel.zeros(
            kernels, arena, folds.size(), Math.multiplyExact(moved, kernels.alignedColumn(length)));
    for (int f = 0; f < folds.size(); f++) {
      double[] interleaved = new double[signs.columnCount()];
      for (int s = 0; s < moved; s++) {
        long rotation = Objects.checkIndex(folds.get(f).rotations()[s], length);
        long start = ((s + 1L) * stagedLength + rotation) * kernels.precision.bytes();
        offsets.setAtIndex(ValueLayout.JAVA_LONG, (long) f * moved + s, start);
        byte[] segmentSigns = folds.get(f).signs()[s];
        for (int place = 0; place < length; place++) {
          interleaved[(place / lanes * moved + s) * lanes + place % lanes] = segmentSigns[place];
        }
      }
      signs.setRow(f, interleaved);
    }
  }

  /// Working space for one thread.
  public final class Worker {
    private final MemorySegment staged;
    private final long stagedGap;
    private final RowTotals totals;
    private final double[] foldSquares = new double[signs.rowCount() * Lanes.ROW_GROUP];

    public Worker(Arena arena) {
      stagedGap = (long) segmentCount * stagedLength * kernels.precision.bytes() + Panel.CACHE_LINE;
      staged = arena.allocate(Lanes.ROW_GROUP * stagedGap, Panel.CACHE_LINE);
      totals = new RowTotals(kernels, arena, foldSquares.length);
    }

    /// Adds, for each of `count` rows, the mean of its folds' squared norms to `squares`.
    public void addTo(Panel rows, int count, double[] squares, int at) {
      rows.require(count, columnCount);
      int foldCount = signs.rowCount();
      int vectors = kernels.vectors(length);
      long startsGap = (segmentCount - 1L) * Long.BYTES;
      for (int first = 0; first < count; first += Lanes.ROW_GROUP) {
        int group = Math.min(Lanes.ROW_GROUP, count - first);
        for (int row = 0; row < group; row++) {
          stage(rows.memory(), (first + row) * rows.gap, row * stagedGap);
        }
        for (int f = 0; f < foldCount; f++) {
          kernels
              .lanes
              .cross()
              .signedSumSquares(
                  staged.address(),
                  stagedGap,
                  starts + f * startsGap,
                  starts + (f + 1) * startsGap,
                  signs.address() + f * signs.gap,
                  vectors,
                  totals.slot(f * Lanes.ROW_GROUP));
        }
        Arrays.fill(foldSquares, 0);
        totals.addTo(foldSquares, 0, foldSquares.length);
        for (int row = 0; row < group; row++) {
          double sum = 0;
          for (int i = row; i < foldSquares.length; i += Lanes.ROW_GROUP) {
            sum += foldSquares[i];
          }
          squares[at + first + row] += sum / foldCount;
        }
      }
    }

    private void stage(MemorySegment rows, long from, long to) {
      long bytes = kernels.precision.bytes();
      for (int column = 0; column < columnCount; column += length) {
        long size = Math.min(length, columnCount - column) * bytes;
        MemorySegment.copy(rows, from + column * bytes, staged, to, size);
        if (column > 0) {
          MemorySegment.copy(rows, from + column * bytes, staged, to + length * bytes, size);
        }
        to += stagedLength * bytes;
      }
    }
  }
}
