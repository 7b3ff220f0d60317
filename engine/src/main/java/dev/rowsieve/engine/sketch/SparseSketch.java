package dev.rowsieve.engine.sketch;

import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.RotatedSums;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/// Sparse Rademacher Ψ in which every input column has the same number z of entries ±1/√z, one in
/// each of z blocks of outputs. A row with a single non-zero therefore keeps its norm exactly.
///
/// Within a block, runs of adjacent columns go to a random rotation of the outputs. Two columns
/// meet in an output no more often than under a random hash, and the loop needs no scatter.
record SparseSketch(RotatedSums sums) implements NormSketch {
  /// Narrower blocks would leave lanes idle.
  private static final int MIN_BLOCK = 16;

  /// Each meeting of two dominant columns moves the squared norm by up to 1/z. This allows two.
  static int blocks(int size, double epsilon) {
    return Math.clamp((long) (2 / epsilon) + 1, 1, Math.max(1, size / MIN_BLOCK));
  }

  static NormSketch draw(
      Kernels kernels,
      Arena arena,
      int columnCount,
      int size,
      double epsilon,
      SplittableRandom random) {
    int blocks = blocks(size, epsilon);
    int segments = Math.ceilDiv(columnCount, size / blocks);
    if (segments == 1) {
      // No columns meet, so every block keeps the norm.
      return NormSketch.exact(kernels);
    }
    int length = Math.ceilDiv(columnCount, segments);
    List<RotatedSums.Fold> folds = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      int[] rotations = new int[segments - 1];
      byte[][] signs = new byte[segments - 1][length];
      for (int segment = 0; segment < rotations.length; segment++) {
        rotations[segment] = random.nextInt(length);
        for (int place = 0; place < length; place++) {
          signs[segment][place] = (byte) (random.nextBoolean() ? 1 : -1);
        }
      }
      folds.add(new RotatedSums.Fold(rotations, signs));
    }
    return new SparseSketch(new RotatedSums(kernels, arena, columnCount, length, folds));
  }

  @Override
  public Meter newMeter(Arena arena, int maxRows) {
    return sums.new Worker(arena)::addTo;
  }
}
