package dev.rowsieve.engine.kernel;

/// The fast Walsh-Hadamard transform.
public final class Hadamard {
  /// The shortest length that is a whole vector on every machine.
  public static final int MIN_LENGTH = 16;

  private Hadamard() {}

  /// Transforms one row in place, without normalizing. Its length is a power of two.
  public static void transform(Panel rows, int row) {
    int length = rows.columnCount();
    if (length < MIN_LENGTH || Integer.bitCount(length) != 1) {
      throw new IllegalArgumentException("no Hadamard transform of length " + length);
    }
    rows.require(row + 1, length);
    CrossLanes lanes = rows.kernels.lanes.cross();
    long values = rows.address() + row * rows.gap;
    int vectors = rows.kernels.vectors(length);
    lanes.laneHadamard(values, vectors);
    int distance = 1;
    for (; 2 * distance < vectors; distance *= 4) {
      lanes.doubleButterflies(values, vectors, distance);
    }
    if (distance < vectors) {
      lanes.butterflies(values, vectors, distance);
    }
  }
}
