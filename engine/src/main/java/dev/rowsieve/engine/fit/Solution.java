package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.range.Estimate;
import java.util.Arrays;
import java.util.Objects;

/// The first `rank` components of the last range-finder step, as the model that users see.
record Solution(Estimate estimate, int rank) implements Model {
  @Override
  public int columnCount() {
    return estimate.frame().centre().length;
  }

  @Override
  public double[] component(int index) {
    double[] component = estimate.directions()[Objects.checkIndex(index, rank)].clone();
    Vectors.scale(component, Math.signum(Vectors.largest(component)));
    return component;
  }

  @Override
  public double[] singularValues() {
    double[] values = Arrays.copyOf(estimate.singularValues(), rank);
    Vectors.scale(values, estimate.frame().unit());
    return values;
  }

  @Override
  public double[] explainedVarianceRatio() {
    double[] shares = new double[rank];
    for (int j = 0; j < rank; j++) {
      shares[j] = estimate.explainedShare(j);
    }
    return shares;
  }

  @Override
  public double[] mean() {
    return estimate.frame().centre().clone();
  }

  @Override
  public double[] scale() {
    return estimate.scale().clone();
  }

  /// An estimate of the largest relative error of a singular value.
  double error() {
    return estimate.error(rank);
  }

  /// The components whose singular value is not 0.
  int numericalRank() {
    int count = 0;
    while (count < rank && estimate.singularValues()[count] > 0) {
      count++;
    }
    return count;
  }
}
