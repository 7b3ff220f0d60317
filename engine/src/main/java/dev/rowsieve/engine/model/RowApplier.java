package dev.rowsieve.engine.model;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.linalg.Vectors;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/// Runs rows through a model, for one thread.
public final class RowApplier implements AutoCloseable {
  /// The values of the rows that the result holds.
  public enum RowValues {
    NONE,
    AS_READ,
    /// Projected onto the components, in the original units.
    RECONSTRUCTED
  }

  /// What to find out.
  ///
  /// @param whiten whether each coordinate is divided by its deviation among the retained rows
  public record Request(boolean verdicts, boolean coordinates, boolean whiten, RowValues rows) {
    /// Whitens `values` in place, if that is wanted. A component with no variance whitens to 0.
    double[] scaled(double[] values, Model model) {
      double[] deviations = model.deviations();
      for (int i = 0; whiten && i < values.length; i++) {
        double deviation = deviations[i % deviations.length];
        values[i] =
            deviation > 0 ? Vectors.saturated(values[i] / deviation) : 0 * Math.abs(values[i]);
      }
      return values;
    }
  }

  private final FittedModel model;
  private final Precision precision;
  private final Request request;
  private final Arena arena;
  private final @Nullable RowJudge judge;
  private @Nullable Projection projection;
  private MemorySegment rounded = MemorySegment.NULL;

  /// For rows in this `precision`. It lives as long as `arena`.
  public RowApplier(Model model, Precision precision, Request request, Arena arena) {
    this.model = (FittedModel) model;
    this.precision = precision;
    this.request = request;
    this.arena = arena;
    // Gaps are treated here, since the projection needs that too.
    judge = request.verdicts ? BlockJudge.of(this.model.scoring(), GapRule.UNTREATED) : null;
  }

  /// `rows` holds just `count` rows, whose missing values may be filled in place.
  public AppliedRows apply(MemorySegment rows, long firstRow, int count) {
    MemorySegment out =
        request.rows == RowValues.NONE
            ? MemorySegment.NULL
            : MemorySegment.ofArray(rows.toArray(JAVA_BYTE));
    model.scoring().gaps().treat(rows, precision, model.columnCount(), firstRow, count);
    Verdicts verdicts = judge == null ? null : judge.judge(inModelPrecision(rows), count);
    double[] coordinates = new double[0];
    if (request.coordinates || request.rows == RowValues.RECONSTRUCTED) {
      projection = projection == null ? new Projection(model, precision, arena) : projection;
      coordinates = projection.coordinates(rows, count);
      if (request.rows == RowValues.RECONSTRUCTED) {
        projection.reconstruct(coordinates, out);
      }
    }
    return new AppliedRows(
        firstRow,
        count,
        verdicts,
        request.coordinates ? request.scaled(coordinates, model) : new double[0],
        out);
  }

  private MemorySegment inModelPrecision(MemorySegment rows) {
    Precision target = model.precision();
    if (target == precision) {
      return rows;
    }
    long count = rows.byteSize() / precision.bytes();
    if (rounded.byteSize() < count * target.bytes()) {
      rounded = arena.allocate(2 * count * target.bytes(), Long.BYTES);
    }
    for (long i = 0; i < count; i++) {
      if (precision.isMissing(rows, i)) {
        target.setMissing(rounded, i);
      } else {
        target.set(rounded, i, precision.get(rows, i));
      }
    }
    return rounded;
  }

  @Override
  public void close() {
    if (judge != null) {
      judge.close();
    }
  }
}
