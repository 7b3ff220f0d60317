package dev.rowsieve.engine.kernel;

/// The inner loops that move values between lanes and vectors, under the contract of [Lanes].
interface CrossLanes {
  /// For each row of a group, one vector of `Σᵢ (row[i] + Σₛ signs[i][s] · row[starts[s] + i])²`,
  /// where `i` counts vectors. The starts are one or more longs in memory, up to `startsEnd`.
  void signedSumSquares(
      long in, long gap, long starts, long startsEnd, long signs, int vectors, long out);

  /// Transposes a square of [Lanes#count] vectors into another place.
  void transpose(long in, long inGap, long out, long outGap);

  /// The unnormalized Walsh-Hadamard transform of each vector, in place.
  void laneHadamard(long values, int vectors);

  /// One Walsh-Hadamard stage: vectors `distance` apart, a power of two, become sum and difference.
  void butterflies(long values, int vectors, int distance);

  /// The stages at `distance` and twice that, with half the loads and stores.
  default void doubleButterflies(long values, int vectors, int distance) {
    butterflies(values, vectors, distance);
    butterflies(values, vectors, 2 * distance);
  }
}
