package dev.rowsieve.engine.sketch;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.rows.MatrixShape;
import java.io.Serializable;
import java.lang.foreign.Arena;
import java.util.SplittableRandom;

/// Which sketch a fit uses.
///
/// @param family never `AUTO`
/// @param size the sketch's width; for exact norms, the number of columns
/// @param epsilon the distortion of squared norms that the user accepts
public record SketchPlan(SketchFamily family, int size, double epsilon) implements Serializable {
  /// The sketch that a fit takes. Of sparse rows, exact norms cost less than any.
  public static SketchPlan choose(FitOptions options, MatrixShape shape) {
    int columnCount = shape.columnCount();
    int size = options.sketchSize().orElse(paperSize(options, shape.rowCount()));
    SketchFamily family = options.sketch();
    if (family == SketchFamily.AUTO) {
      boolean isExact = size >= columnCount || (shape.isSparse() && options.sketchSize().isEmpty());
      family = isExact ? SketchFamily.EXACT : SketchFamily.SPARSE;
    }
    return new SketchPlan(
        family, family == SketchFamily.EXACT ? columnCount : size, options.epsilon());
  }

  /// s = ⌈8/ε² · ln((1 − α)·m/δ′)⌉.
  private static int paperSize(FitOptions options, long rowCount) {
    double chances = (1 - options.alpha()) * (double) rowCount / options.failureProbability();
    return (int)
        Math.max(1, Math.ceil(8 / (options.epsilon() * options.epsilon()) * Math.log(chances)));
  }

  /// The relative difference between two norms that the sketch alone may cause.
  public double distortion() {
    return family == SketchFamily.EXACT ? 0 : Math.sqrt(1 + epsilon) - 1;
  }

  /// About the memory that the sketch takes.
  public long bytes(int columnCount, Precision precision) {
    long rows =
        switch (family) {
          case AUTO, EXACT -> 0;
          case GAUSSIAN -> Math.min(size, columnCount) + 4L * GaussianSketch.GROUP;
          case SPARSE -> 2L * SparseSketch.blocks(size, epsilon) + Panel.ROW_MULTIPLE;
          case SRHT -> 4L * Panel.ROW_MULTIPLE;
        };
    return rows * columnCount * precision.bytes();
  }

  /// Draws the sketch. It lives as long as `arena`.
  public NormSketch draw(Kernels kernels, Arena arena, int columnCount, SplittableRandom random) {
    return switch (family) {
      case AUTO, EXACT -> NormSketch.exact(kernels);
      case GAUSSIAN -> new GaussianSketch(kernels, arena, columnCount, size, random);
      case SPARSE -> SparseSketch.draw(kernels, arena, columnCount, size, epsilon, random);
      case SRHT -> new HadamardSketch(kernels, arena, columnCount, size, random);
    };
  }
}
