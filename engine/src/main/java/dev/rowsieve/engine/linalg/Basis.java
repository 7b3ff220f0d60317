package dev.rowsieve.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/// Orthonormal vectors, built up by Gram-Schmidt with reorthogonalization.
public final class Basis {
  /// A remainder below this share of a vector is rounding noise.
  private static final double NEGLIGIBLE = 1e-14;

  private final int dimension;
  private final List<double[]> vectors = new ArrayList<>();

  public Basis(int dimension) {
    this.dimension = dimension;
  }

  /// Starts from vectors that are orthonormal already.
  public static Basis of(int dimension, double[][] orthonormal) {
    Basis basis = new Basis(dimension);
    Collections.addAll(basis.vectors, orthonormal);
    return basis;
  }

  /// Adds the direction of `vector` that is new, if there is one. Returns the vector's coordinates
  /// in the basis as it then stands.
  public double[] add(double[] vector) {
    double[] rest = vector.clone();
    double[] coordinates = new double[vectors.size() + 1];
    double original = Vectors.norm(rest);
    double length = original;
    double before;
    do {
      before = length;
      for (int j = 0; j < vectors.size(); j++) {
        double along = Vectors.dot(rest, vectors.get(j));
        Vectors.addMultiple(rest, -along, vectors.get(j));
        coordinates[j] += along;
      }
      length = Vectors.norm(rest);
    } while (length < before / 2 && length > NEGLIGIBLE * original);
    if (length <= NEGLIGIBLE * original
        || length < Double.MIN_NORMAL
        || vectors.size() == dimension) {
      return Arrays.copyOf(coordinates, vectors.size());
    }
    coordinates[vectors.size()] = length;
    Vectors.scale(rest, 1 / length);
    vectors.add(rest);
    return coordinates;
  }

  /// Adds from `candidates`, in order, until there are `size` vectors or none is left.
  public Basis fillFrom(double[][] candidates, int size) {
    for (int i = 0; i < candidates.length && vectors.size() < size; i++) {
      add(candidates[i]);
    }
    return this;
  }

  /// Adds Gaussian directions until there are `size` vectors.
  public Basis fillRandomly(SplittableRandom random, int size) {
    while (vectors.size() < Math.min(size, dimension)) {
      double[] vector = new double[dimension];
      for (int i = 0; i < dimension; i++) {
        vector[i] = random.nextGaussian();
      }
      add(vector);
    }
    return this;
  }

  public double[][] vectors() {
    return vectors.toArray(new double[0][]);
  }
}
