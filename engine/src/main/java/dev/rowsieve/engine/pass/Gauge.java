package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.sketch.NormSketch;
import org.jspecify.annotations.Nullable;

/// What the first pass measures rows with.
///
/// @param subspace null to measure norms alone; of rank 0 to take only a range-finder step as well
public record Gauge(Frame frame, NormSketch sketch, @Nullable Subspace subspace) {
  Subspace subspaceOrNone() {
    return subspace == null ? Subspace.NONE : subspace;
  }

  public boolean hasResiduals() {
    return subspaceOrNone().rank() > 0;
  }
}
