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

  /// Whether this is the identity, so that norms from any other source are the same.
  default boolean isExact() {
    return false;
  }

  /// The identity.
  static NormSketch exact(Kernels kernels) {
    return new NormSketch() {
      @Override
      public Meter newMeter(Arena arena, int maxRows) {
        return new RowSquares(kernels, arena, maxRows)::addTo;
      }

      @Override
      public boolean isExact() {
        return true;
      }
    };
  }
}
