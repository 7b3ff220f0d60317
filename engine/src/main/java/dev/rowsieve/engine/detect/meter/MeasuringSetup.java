package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sketch.SketchPlan;
import dev.rowsieve.engine.subspace.Subspace;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/// How the first pass measures a row, and so how every later row is measured.
///
/// @param standardizer for the norm
/// @param seed the fit's, from which the sketch is drawn
/// @param subspace null, or of rank 0 to take a range-finder step as well. A model of format
///   version 1 has one of a higher rank, from which misfits are measured
/// @param goodRows null to measure norms alone
public record MeasuringSetup(
    Standardizer standardizer,
    SketchPlan sketch,
    long seed,
    @Nullable Subspace subspace,
    @Nullable GoodRowModel goodRows)
    implements Serializable {
  /// With exact norms.
  public static MeasuringSetup exact(Standardizer standardizer, @Nullable GoodRowModel goodRows) {
    SketchPlan exact = new SketchPlan(SketchFamily.EXACT, standardizer.columnCount(), 0);
    return new MeasuringSetup(standardizer, exact, 0, null, goodRows);
  }

  public MeasuringSetup with(@Nullable Subspace other) {
    return new MeasuringSetup(standardizer, sketch, seed, other, goodRows);
  }

  public Subspace subspaceOrNone() {
    return subspace == null ? Subspace.NONE : subspace;
  }

  /// Whether a [SparseMeter] can stand in for the dense one.
  public boolean suitsEntries() {
    return sketch.family() == SketchFamily.EXACT && (goodRows == null || goodRows.byEntries());
  }
}
