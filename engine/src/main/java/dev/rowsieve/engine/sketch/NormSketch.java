package dev.rowsieve.engine.sketch;

import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowSquares;
import java.lang.foreign.Arena;

/// A linear map Ψ that keeps norms, nearly. Only ‖aΨ‖² is ever formed. Immutable.
public interface NormSketch {
  /// Working space for one thread, for blocks of up to `maxRows` rows.
  Meter newMeter(Arena arena, int maxRows);

  /// Measures blocks of rows.
  @FunctionalInterface
  interface Meter {
    /// Adds ‖aΨ‖² of each of the first `count` rows to `squares`, from index `at` on.
    void addTo(Panel rows, int count, double[] squares, int at);
  }

  /// The identity.
  static NormSketch exact(Kernels kernels) {
    return (arena, maxRows) -> new RowSquares(kernels, arena, maxRows)::addTo;
  }
}
