package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.linalg.Svd;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.sample.RowSet;
import java.io.IOException;
import java.util.Arrays;

/// The half of a sample from which the good rows are grown, and the groups that stand apart in it.
record RobustStart(RowSet core, SeparateGroups groups) {
  private static final int CONCENTRATIONS = 4;

  /// Is added to every variance, so that the half is not drawn onto a plane.
  private static final double RIDGE = 1e-3;

  /// Finds `half` of the rows of `survey`. It starts from the least outlying, so that a tight group
  /// of bad rows cannot capture it.
  ///
  /// @param rowCount the rows in the sample, with those too far out for the survey
  static RobustStart find(ScaledFits fits, ScaledFit survey, int half, int rowCount)
      throws IOException {
    int n = fits.sample().columnCount();
    int width = Math.min(survey.rank(), ScaledFits.START_WIDTH);
    int searched = Math.max(1, Math.min(n <= ScaledFits.START_WIDTH ? n : width, half / 5));
    int[] members = survey.rows().rows();
    double[][] points = fits.coordinates(survey, Math.max(width, searched));
    PointCloud whitened = PointCloud.of(points, members, width, j -> survey.values()[j]);
    double[] outlyingness =
        Outlyingness.of(whitened, widthAtWidestGap(survey.values(), width), fits.random());
    SeparateGroups groups =
        SeparateGroups.find(whitened, survey, outlyingness, rowCount, fits.random());
    if (groups.isClustered()) {
      return new RobustStart(survey.rows(), groups);
    }
    double[] lengths =
        MeasurePass.norms(
            fits.workers(), fits.sample(), MeasuringSetup.exact(survey.standardizer(), null));
    double[] outside = new double[members.length];
    for (int i = 0; i < members.length; i++) {
      double[] inside = Arrays.copyOf(points[members[i]], searched);
      outside[i] =
          Math.max(0, lengths[members[i]] * lengths[members[i]] - Vectors.dot(inside, inside));
    }
    PointCloud cloud = PointCloud.of(points, members, searched, _ -> 1);
    RowSet allowed = RowSet.where(members.length, i -> !groups.isForeign()[i]);
    allowed = allowed.size() >= half ? allowed : RowSet.where(members.length, _ -> true);
    RowSet core = allowed.smallest(outlyingness, half);
    for (int step = 0; step < CONCENTRATIONS; step++) {
      core = allowed.smallest(distances(cloud, outside, n - searched, core), half);
    }
    return new RobustStart(survey.rows().at(core), groups);
  }

  private static int widthAtWidestGap(double[] values, int width) {
    int best = width;
    double widest = 1;
    for (int count = 1; count <= width && count < values.length; count++) {
      if (values[count - 1] > widest * values[count]) {
        widest = values[count - 1] / values[count];
        best = count;
      }
    }
    return best;
  }

  /// Each point's squared Mahalanobis distance under the normal law of the `core`. What lies
  /// `outside` the coordinates is taken to be spread evenly over `freedom` directions.
  private static double[] distances(PointCloud cloud, double[] outside, int freedom, RowSet core) {
    double[] weights = new double[cloud.size()];
    for (int i : core.rows()) {
      weights[i] = 1.0 / core.size();
    }
    double[] mean = cloud.sum(weights);
    double[][] covariance = new double[mean.length][];
    for (int j = 0; j < mean.length; j++) {
      double[] weighted = weights.clone();
      for (int i = 0; i < weighted.length; i++) {
        weighted[i] *= cloud.coordinates()[j][i] - mean[j];
      }
      covariance[j] = cloud.sum(weighted);
      covariance[j][j] += RIDGE;
    }
    double[] distances = outside.clone();
    Vectors.scale(distances, 1 / (Vectors.dot(outside, weights) / Math.max(freedom, 1) + RIDGE));
    Svd eigen = Svd.semidefinite(covariance);
    for (int j = 0; j < mean.length; j++) {
      double[] along = cloud.along(eigen.right()[j]);
      double centre = Vectors.dot(mean, eigen.right()[j]);
      double precision = 1 / Math.max(eigen.values()[j], RIDGE);
      for (int i = 0; i < along.length; i++) {
        distances[i] += (along[i] - centre) * (along[i] - centre) * precision;
      }
    }
    return distances;
  }
}
