package dev.rowsieve.engine;

import dev.rowsieve.engine.fit.Fitter;
import java.io.IOException;

/// Finds the corrupted rows of a matrix and fits a low-rank model to the rest.
public final class Sieve {
  private Sieve() {}

  /// The same rows and options give the same bytes on the same kernels, at any thread count.
  ///
  /// @throws RowsieveException if the options do not suit the input, no row is usable, memory or
  ///   disk runs out, or the fit is cancelled
  /// @throws IOException as thrown by `rows`
  public static Fit fit(RowSource rows, FitOptions options, Resources resources)
      throws IOException {
    return Fitter.fit(rows, options, resources);
  }
}
