package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.linalg.Vectors;
import java.io.Serializable;

/// The subspace of the good rows, in the gate's own scaling.
///
/// @param directions the subspace's, which are orthonormal, and then one for each group that stands
///   apart in it
/// @param singularValues of the fitted rows, one for each direction of the subspace
/// @param deviations the good rows' standard deviations along those, and at least their rounding
/// @param groupOffsets what is added to the coordinate along a group's direction. The sum is in
///   deviations from the good rows
/// @param rowCount the fitted rows
/// @param restVariance the mean variance along each of the `restCount` other directions
@SuppressWarnings("ArrayRecordComponent")
public record GateSubspace(
    double[][] directions,
    double[] singularValues,
    double[] deviations,
    double[] groupOffsets,
    int rowCount,
    double restVariance,
    int restCount)
    implements Serializable {
  public int rank() {
    return singularValues.length;
  }

  public double totalVariance() {
    return Vectors.dot(singularValues, singularValues) / rowCount + restVariance * restCount;
  }

  /// How near to its centre normal data of this spectrum comes with this chance, by Chernoff's
  /// bound.
  public double leastDistance(double chance) {
    double strongest = singularValues[0] * singularValues[0] / rowCount;
    double best = 0;
    for (int power = -20; power <= 100; power++) {
      double theta = Math.scalb(1 / strongest, power);
      // The other directions are not equally strong, so they count at half their mean variance.
      double sum = restCount * StrictMath.log1p(theta * restVariance);
      for (double value : singularValues) {
        sum += StrictMath.log1p(2 * theta * value * value / rowCount);
      }
      best = Math.max(best, (StrictMath.log(chance) + sum / 2) / theta);
    }
    return Math.sqrt(best);
  }
}
