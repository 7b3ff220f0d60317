package dev.rowsieve.engine.kernel;

/// The inner loops that move values between lanes and vectors, under the contract of [Lanes].
interface CrossLanes {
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
