package dev.rowsieve.perf;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/// One thread's block of Gaussian rows, in cache, and the kernels that work on it.
@State(Scope.Thread)
public class Block {
  @Param({"vector", "scalar"})
  public String lanes;

  @Param({"FLOAT32", "FLOAT64"})
  public Precision precision;

  @Param("60")
  public int rows;

  @Param("1024")
  public int columns;

  Arena arena;
  Kernels kernels;
  Panel values;
  double[] squares;

  @Setup
  @SuppressWarnings("MustBeClosedChecker") // JMH calls free.
  public void fill() {
    if (lanes.equals("vector") && Kernels.fallbackReason().isPresent()) {
      throw new IllegalStateException(Kernels.fallbackReason().get());
    }
    arena = Arena.ofShared();
    kernels = lanes.equals("vector") ? Kernels.best(precision) : Kernels.scalar(precision);
    values = Panel.of(kernels, arena, gaussian(rows, columns));
    squares = new double[rows];
  }

  @TearDown
  public void free() {
    arena.close();
  }

  Projector projector(double[][] directions) {
    return new Projector(kernels, arena, rows, new PackedBasis(kernels, arena, directions));
  }

  static double[][] gaussian(int rowCount, int columnCount) {
    SplittableRandom random = new SplittableRandom(rowCount);
    double[][] matrix = new double[rowCount][columnCount];
    for (double[] row : matrix) {
      Arrays.setAll(row, _ -> random.nextGaussian());
    }
    return matrix;
  }
}
