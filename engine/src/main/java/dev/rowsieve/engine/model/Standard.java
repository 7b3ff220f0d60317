package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.gate.Drop;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.pass.Frame;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.pass.Gauge;
import dev.rowsieve.engine.pass.Subspace;
import dev.rowsieve.engine.sketch.SketchPlan;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/// What a fit judged its rows by, which is all that it takes to judge others.
///
/// @param seed the fit's, from which the sketch is drawn
/// @param subspace null if residuals are not measured
public record Standard(
    Precision precision,
    Frame frame,
    SketchPlan sketch,
    long seed,
    @Nullable Subspace subspace,
    Gate gate,
    Gaps gaps) {
  /// The same for rows that took no part in the fit.
  public Standard forNewRows() {
    Drop drop = gate.drop();
    return new Standard(
        precision,
        frame,
        sketch,
        seed,
        subspace == null
            ? null
            : new Subspace(
                subspace.directions(),
                subspace.singularValues(),
                subspace.centreLeverage(),
                new long[0]),
        // Rows that tie with the last one dropped are all dropped.
        new Gate(
            gate.norm(),
            gate.ordinaryNorm(),
            gate.misfit(),
            drop == null ? null : new Drop(drop.score(), Long.MAX_VALUE)),
        gaps);
  }

  /// Lives as long as `arena`.
  Gauge gauge(Arena arena) {
    return new Gauge(
        frame,
        sketch.draw(Kernels.best(precision), arena, frame.centre().length, Draw.SKETCH.from(seed)),
        subspace);
  }
}
