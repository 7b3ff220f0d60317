package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowSquares;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.sketch.NormSketch;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Measures blocks of rows for one thread.
///
/// The kernels work in the input's precision. A row whose squares leave the safe range of that type
/// is looked at again: either it is not finite, or it is measured once more, scaled by a power of
/// two.
public final class RowMeter {
  private final Measures measures;

  private final Frame frame;
  private final AffineMap toFrame;
  private final NormSketch.Meter sketch;
  private final boolean isExact;
  private final RowSquares rowSquares;
  private final double[] exactSquares;
  private final Subspace subspace;
  private final @Nullable ResidualMeter residuals;
  private final @Nullable ResidualMeter spareResiduals;
  private final Panel framed;
  private final Panel spare;
  private final boolean usesRawRows;
  private final double smallestSquare;
  private final double largestSquare;

  /// `basis` holds the subspace's directions, if there is one.
  RowMeter(
      Kernels kernels,
      Arena arena,
      int maxRows,
      Gauge gauge,
      AffineMap toFrame,
      @Nullable PackedBasis basis) {
    this.toFrame = toFrame;
    frame = gauge.frame();
    subspace = gauge.subspaceOrNone();
    int columnCount = frame.centre().length;
    sketch = gauge.sketch().newMeter(arena, maxRows);
    isExact = gauge.sketch().isExact();
    rowSquares = new RowSquares(kernels, arena, maxRows);
    exactSquares = new double[maxRows];
    residuals = basis == null ? null : new ResidualMeter(kernels, arena, maxRows, subspace, basis);
    spareResiduals = basis == null ? null : new ResidualMeter(kernels, arena, 1, subspace, basis);
    framed =
        residuals == null
            ? Panel.zeros(kernels, arena, maxRows, columnCount)
            : residuals.block.rows;
    spare =
        spareResiduals == null
            ? Panel.zeros(kernels, arena, 1, columnCount)
            : spareResiduals.block.rows;
    usesRawRows =
        basis == null && frame.isIdentity() && kernels.alignedColumn(columnCount) == columnCount;
    measures = new Measures(new double[maxRows], new double[gauge.hasResiduals() ? maxRows : 0]);
    boolean single = kernels.precision() == Precision.FLOAT32;
    smallestSquare = single ? 0x1p-60 : 0x1p-800;
    largestSquare = single ? 0x1p100 : 0x1p900;
  }

  /// A meter that shares nothing with another.
  public static RowMeter alone(Kernels kernels, Arena arena, int maxRows, Gauge gauge) {
    Subspace subspace = gauge.subspace();
    return new RowMeter(
        kernels,
        arena,
        maxRows,
        gauge,
        gauge.frame().toMap(kernels, arena),
        subspace == null ? null : new PackedBasis(kernels, arena, subspace.directions()));
  }

  /// The figures of the last block.
  public Measures measures() {
    return measures;
  }

  /// The last block, in the frame and with its coordinates. Only for a gauge with a subspace.
  RangeBlock block() {
    return Objects.requireNonNull(residuals).block;
  }

  /// Measures the first `count` rows of `raw`, which are the input's from `firstRow` on.
  public void measure(Panel raw, long firstRow, int count) {
    double[] norms = measures.norms();
    if (usesRawRows) {
      Arrays.fill(norms, 0);
      sketch.addTo(raw, count, norms, 0);
    } else {
      rowSquares.map(toFrame, raw, count, framed, exactSquares);
      if (isExact) {
        System.arraycopy(exactSquares, 0, norms, 0, count);
      } else {
        Arrays.fill(norms, 0);
        sketch.addTo(framed, count, norms, 0);
      }
    }
    if (residuals != null) {
      residuals.measure(count, exactSquares);
      if (subspace.rank() > 0) {
        toMisfits(residuals, firstRow, count);
      }
    }
    double unit = frame.unit();
    for (int row = 0; row < count; row++) {
      if (norms[row] >= smallestSquare && norms[row] <= largestSquare) {
        norms[row] = Math.min(Math.sqrt(norms[row]) * unit, Double.MAX_VALUE);
      } else {
        rescue(raw, row, firstRow + row);
      }
    }
  }

  private void toMisfits(ResidualMeter meter, long firstRow, int count) {
    long[] fittedRows = subspace.fittedRows();
    int found = Arrays.binarySearch(fittedRows, firstRow);
    int next = found < 0 ? -found - 1 : found;
    double unit = Measures.misfit(frame.unit());
    for (int row = 0; row < count; row++) {
      boolean fitted = next < fittedRows.length && fittedRows[next] == firstRow + row;
      next += fitted ? 1 : 0;
      measures.misfits()[row] =
          Measures.misfitOfSquare(
                  meter.squares[row] / subspace.inflation(meter.distances[row], fitted))
              * unit;
    }
  }

  private void rescue(Panel raw, int row, long rowNumber) {
    double[] values = raw.row(row);
    for (int column = 0; column < values.length; column++) {
      if (!Double.isFinite(values[column])) {
        store(row, raw.hasMissing(row) ? Measures.MISSING : Double.NaN, Double.NaN);
        return;
      }
      double value = (values[column] - frame.centre()[column]) / frame.divisor()[column];
      values[column] = Math.max(-Double.MAX_VALUE, Math.min(value, Double.MAX_VALUE));
    }
    double largest = Vectors.largest(values);
    if (largest == 0) {
      store(row, 0, 0);
      return;
    }
    int exponent = Math.max(Math.getExponent(largest), -1000);
    Vectors.scale(values, Math.scalb(1.0, -exponent));
    spare.setRow(0, values);
    double[] square = new double[1];
    sketch.addTo(spare, 1, square, 0);
    double residualSquare = 0;
    if (spareResiduals != null) {
      spareResiduals.measure(1, new double[] {Vectors.dot(values, values)});
      double distance =
          Math.scalb(spareResiduals.distances[0], 2 * (exponent - Math.getExponent(frame.unit())));
      boolean fitted = Arrays.binarySearch(subspace.fittedRows(), rowNumber) >= 0;
      residualSquare = spareResiduals.squares[0] / subspace.inflation(distance, fitted);
    }
    store(
        row,
        unscaledRoot(square[0], exponent),
        Measures.misfit(unscaledRoot(residualSquare, exponent)));
  }

  private static double unscaledRoot(double square, int exponent) {
    return Math.min(Math.scalb(Math.sqrt(square), exponent), Double.MAX_VALUE);
  }

  private void store(int row, double norm, double misfit) {
    measures.norms()[row] = norm;
    if (subspace.rank() > 0) {
      measures.misfits()[row] = misfit;
    }
  }
}
