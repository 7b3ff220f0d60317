package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.model.FittedModel;
import dev.rowsieve.engine.model.Standard;
import dev.rowsieve.engine.range.Estimate;
import java.util.Arrays;

/// The first `rank` components of the last range-finder step.
record Solution(Estimate estimate, int rank) {
  /// As users see it: with fixed signs, and in the input's units.
  Model toModel(Standard standard) {
    double[][] components = new double[rank][];
    double[] shares = new double[rank];
    for (int j = 0; j < rank; j++) {
      components[j] = estimate.directions()[j].clone();
      Vectors.scale(components[j], Math.signum(Vectors.largest(components[j])));
      shares[j] = estimate.explainedShare(j);
    }
    double[] values = Arrays.copyOf(estimate.singularValues(), rank);
    Vectors.scale(values, estimate.frame().unit());
    return new FittedModel(
        components,
        values,
        estimate.rowCount(),
        shares,
        estimate.frame().centre(),
        estimate.scale(),
        standard.forNewRows());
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
