package dev.rowsieve.engine.kernel;

import java.lang.foreign.MemorySegment;

/// The inner loops. There are few and they are small, because the JIT compiler's time for each is
/// part of every run.
///
/// Every `long` is an address or a distance in bytes. Nothing is checked here: the public classes
/// of this package check shapes, and pass only addresses inside a [Panel]. A file mapping must
/// never get here, since a vector load from a truncated file kills the JVM.
///
/// Every sum has a fixed order, so results do not depend on whether a loop is compiled yet.
interface Lanes {
  /// All of memory, as a constant: the compiler then drops the checks of bounds and liveness.
  @SuppressWarnings("restricted")
  MemorySegment MEMORY = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

  /// Lines in a tile. It divides the usual ranks and sketch widths.
  int TILE_HEIGHT = 5;

  /// Rows that [#squaredDistances] and [#signedSumSquares] take at once.
  int ROW_GROUP = 4;

  /// Values in a vector: a power of two, at most 16.
  int count();

  /// Vectors in a line of a tile: 4, or 2 where there are only 16 registers.
  int tileWidth();

  /// The register tile that serves every product. For each line `j` and vector `r`, lane by lane:
  ///
  /// `out[j·outGap + r] = from[j·fromGap + r] + Σₜ a[r·aGap + t·aStep] · b[j·bGap + t·bStep]`
  void tile(long a, long aGap, long aStep, long b, long bGap, long bStep, int steps, long from, long fromGap, long out, long outGap);

  /// Puts the sum of each vector's lanes in all its lanes, and stores a copy at `out + i·outGap`.
  /// Copies may overlap; the later one wins.
  void sumLanes(long vectors, int count, long out, long outGap);

  /// `out = in · factors + offsets`. Where a factor is 0 the input is ignored, even a NaN.
  void affine(long in, long factors, long offsets, int vectors, long out);

  /// For each row of a group, one vector of lane sums of `(a − b)²`.
  void squaredDistances(long a, long aGap, long b, long bGap, int vectors, long out);

  /// Adds the sums over rows of two adjacent vectors, and of their squares, to `sums` and
  /// `squares`.
  void columnMoments(long in, long gap, int rows, long sums, long squares);

  /// For each row of a group, one vector of `Σᵢ (Σₛ signs[i][s] · row[starts[s] + i])²`, where `i`
  /// counts vectors.
  void signedSumSquares(long in, long gap, long[] starts, long signs, int vectors, long out);

  /// The unnormalized Walsh-Hadamard transform of each vector, in place.
  void laneHadamard(long values, int vectors);

  /// One Walsh-Hadamard stage: vectors `distance` apart, a power of two, become sum and difference.
  void butterflies(long values, int vectors, int distance);
}
