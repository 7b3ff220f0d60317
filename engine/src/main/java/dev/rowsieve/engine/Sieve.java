package dev.rowsieve.engine;

import dev.rowsieve.engine.fit.FitSession;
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
    return FitSession.fit(rows, options, resources);
  }

  /// Spills the rows to disk as they come, and gives the same result as for a [RowSource] of them.
  ///
  /// To go on from a checkpoint, send the same rows again. If they had all been spilled, an empty
  /// stream will do.
  public static Fit fit(RowStream rows, FitOptions options, Resources resources)
      throws IOException {
    return FitSession.fit(rows, options, resources);
  }
}
