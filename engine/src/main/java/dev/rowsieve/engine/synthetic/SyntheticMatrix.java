package dev.rowsieve.engine.synthetic;

import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.ShapedSource;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;

/// The paper's synthetic model A = UV + N, with a known set of bad rows.
///
/// U and V are standard normal, and each entry of N is uniform within the noise bound. A row is a
/// function of the recipe and its number alone, so the matrix can have any size and be read in any
/// order. A clean row is the same under every [Corruption].
public final class SyntheticMatrix implements ShapedSource {
  private static final int GROUP_RANK = 3;
  private static final double BLOCK_SHARE = 0.05;

  private final Recipe recipe;
  private final LowRankRows lowRank;
  private final BadRows badRows;

  /// The cluster's centre, or the group's basis.
  private final double[][] secondBasis;

  private final double grossNorm;

  SyntheticMatrix(Recipe recipe) {
    this.recipe = recipe;
    long rowCount = recipe.rowCount();
    lowRank = new LowRankRows(recipe.rank(), recipe.columnCount(), recipe.seed());
    long badCount = Math.round(recipe.alpha() * (double) rowCount);
    badRows = BadRows.of(rowCount, badCount, recipe.placement(), recipe.seed());
    secondBasis = Draws.SECOND_BASIS.normalMatrix(recipe.seed(), GROUP_RANK, recipe.columnCount());
    if (recipe.kind() == Corruption.CLUSTER) {
      setNorm(secondBasis[0], lowRank.medianNorm(rowCount));
    }
    grossNorm =
        recipe.kind() == Corruption.GROSS && badCount > 0
            ? recipe.outlierScale() * lowRank.largestCleanNorm(rowCount, badRows)
            : 0;
  }

  @Override
  public MatrixShape shape() {
    return new MatrixShape(recipe.rowCount(), recipe.columnCount(), recipe.precision(), false);
  }

  /// Exactly round(α·m).
  public long badRowCount() {
    return badRows.count();
  }

  public boolean isBad(long row) {
    return badRows.contains(Objects.checkIndex(row, rowCount()));
  }

  /// A copy of V, rank × columns. Its rows span the true subspace and are not orthonormal.
  public double[][] basis() {
    return lowRank.copyOfBasis();
  }

  /// A row of UV: what the row would be with no noise and no corruption.
  public double[] noiseFreeRow(long row) {
    double[] values = new double[columnCount()];
    lowRank.row(Objects.checkIndex(row, rowCount()), new double[recipe.rank()], values);
    return values;
  }

  /// A row of A, before it is rounded to [#precision].
  public double[] row(long row) {
    return new Generator().row(row);
  }

  @Override
  public Reader newReader() {
    return new Generator();
  }

  private static double norm(double[] values) {
    return Math.sqrt(LowRankRows.dot(values, values));
  }

  private static void setNorm(double[] values, double norm) {
    Vectors.scale(values, norm / norm(values));
  }

  private final class Generator implements Reader {
    private final double[] coordinates = new double[recipe.rank()];
    private final double[] values = new double[columnCount()];
    private final double[] grossNoise = new double[columnCount()];
    private final RowCopier copier = new RowCopier(precision(), columnCount());

    @Override
    public void read(long firstRow, int count, MemorySegment target) {
      long rowBytes = (long) values.length * precision().bytes();
      for (int i = 0; i < count; i++) {
        copier.store(row(firstRow + i), target, i * rowBytes);
      }
    }

    /// The next call overwrites the result.
    double[] row(long row) {
      lowRank.row(row, coordinates, values);
      if (isBad(row)) {
        corrupt(row, Draws.CORRUPTION.at(recipe.seed(), row));
      } else {
        addNoise(row);
      }
      return values;
    }

    private void addNoise(long row) {
      Draws.addUniform(Draws.NOISE.at(recipe.seed(), row), recipe.noise(), values);
    }

    private void corrupt(long row, SplittableRandom random) {
      switch (recipe.kind()) {
        case GROSS -> {
          Arrays.fill(grossNoise, 0);
          Draws.addUniform(random, 1, grossNoise);
          setNorm(grossNoise, grossNorm);
          Vectors.addMultiple(values, 1, grossNoise);
        }
        case DIRECTION -> {
          addNoise(row);
          double norm = norm(values);
          Draws.fillNormal(random, values);
          setNorm(values, norm);
        }
        case GAIN -> {
          addNoise(row);
          Vectors.scale(values, recipe.outlierScale());
        }
        case BLOCK -> {
          addNoise(row);
          int width = (int) Math.max(1, Math.round(BLOCK_SHARE * values.length));
          int start = random.nextInt(values.length - width + 1);
          Arrays.fill(values, start, start + width, 0);
        }
        case CLUSTER -> {
          System.arraycopy(secondBasis[0], 0, values, 0, values.length);
          addNoise(row);
        }
        case GROUP -> {
          double norm = norm(values);
          double[] weights = new double[GROUP_RANK];
          Draws.fillNormal(random, weights);
          LowRankRows.combine(weights, secondBasis, values);
          setNorm(values, norm);
          addNoise(row);
        }
      }
    }
  }
}
