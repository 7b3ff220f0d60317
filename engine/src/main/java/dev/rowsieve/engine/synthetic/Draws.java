package dev.rowsieve.engine.synthetic;

import java.util.SplittableRandom;

/// The independent random streams of a synthetic matrix. Each is addressed by seed and row, so any
/// row can be made without those before it.
enum Draws {
  BASIS(1),
  COORDINATES(2),
  NOISE(3),
  CORRUPTION(4),
  SECOND_BASIS(5),
  SHUFFLE(6);

  private final long salt;

  Draws(long stream) {
    salt = mix(stream);
  }

  SplittableRandom at(long seed, long row) {
    return new SplittableRandom(mix(mix(seed ^ salt) + row));
  }

  /// Standard normal entries.
  double[][] normalMatrix(long seed, int rowCount, int columnCount) {
    double[][] matrix = new double[rowCount][columnCount];
    for (int row = 0; row < rowCount; row++) {
      fillNormal(at(seed, row), matrix[row]);
    }
    return matrix;
  }

  static void fillNormal(SplittableRandom random, double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextGaussian();
    }
  }

  /// Adds an independent value, uniform in [−bound, bound], to each entry.
  static void addUniform(SplittableRandom random, double bound, double[] values) {
    double step = bound * 0x1p-31;
    int i = 0;
    for (; i + 1 < values.length; i += 2) {
      long bits = random.nextLong();
      values[i] += step * (int) bits;
      values[i + 1] += step * (int) (bits >>> 32);
    }
    if (i < values.length) {
      values[i] += step * random.nextInt();
    }
  }

  /// The finalizer of SplitMix64: each bit of `value` affects every bit of the result.
  static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
