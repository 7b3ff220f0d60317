package dev.rowsieve.engine.kernel;

import java.lang.foreign.Arena;

/// Copies rows between panels as `value · factor + offset`, with one factor and offset a column.
/// This is how rows are centred, scaled and padded on their way into the products.
public final class AffineMap {
  private final Kernels kernels;
  private final Panel terms;

  /// A column whose factor is 0 becomes its offset, whatever it held.
  public AffineMap(Kernels kernels, Arena arena, double[] factors, double[] offsets) {
    this.kernels = kernels;
    terms = Panel.of(kernels, arena, factors, offsets);
  }

  /// Maps `count` rows. The target must be padded, and may be the source.
  public void apply(Panel source, int sourceRow, int count, Panel target, int targetRow) {
    source.require(sourceRow + count, terms.columnCount());
    target.require(targetRow + count, terms.columnCount());
    int vectors = kernels.vectors(terms.columnCount());
    long in = source.address() + sourceRow * source.gap;
    long out = target.address() + targetRow * target.gap;
    long factors = terms.address();
    for (int row = 0; row < count; row++, in += source.gap, out += target.gap) {
      kernels.lanes.affine(in, factors, factors + terms.gap, vectors, out);
    }
  }
}
