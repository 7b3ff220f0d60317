package dev.rowsieve.engine.model;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.pass.Gaps;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/// Runs rows through a model, for one thread.
public final class Examiner implements AutoCloseable {
  /// Which rows come back.
  public enum Rows {
    NONE,
    AS_READ,
    /// Projected onto the components, in the original units.
    RECONSTRUCTED
  }

  /// What to find out.
  ///
  /// @param whiten whether each coordinate is divided by its deviation among the retained rows
  public record Wanted(boolean verdicts, boolean coordinates, boolean whiten, Rows rows) {
    /// Whitens `values` in place, if that is wanted. A component with no variance whitens to 0.
    double[] scaled(double[] values, Model model) {
      double[] deviations = model.deviations();
      for (int i = 0; whiten && i < values.length; i++) {
        double deviation = deviations[i % deviations.length];
        values[i] = deviation > 0 ? values[i] / deviation : 0 * Math.abs(values[i]);
      }
      return values;
    }
  }

  private final FittedModel model;
  private final Precision precision;
  private final Wanted wanted;
  private final Arena arena;
  private final @Nullable RowJudge judge;
  private @Nullable Projection projection;
  private MemorySegment rounded = MemorySegment.NULL;

  /// For rows in this `precision`. It lives as long as `arena`.
  public Examiner(Model model, Precision precision, Wanted wanted, Arena arena) {
    this.model = (FittedModel) model;
    this.precision = precision;
    this.wanted = wanted;
    this.arena = arena;
    // Gaps are treated here, since the projection needs that too.
    judge = wanted.verdicts ? BlockJudge.of(this.model.standard(), Gaps.UNTREATED) : null;
  }

  /// `rows` holds just `count` rows, whose missing values may be filled in place.
  public Examined examine(MemorySegment rows, long firstRow, int count) {
    MemorySegment out =
        wanted.rows == Rows.NONE
            ? MemorySegment.NULL
            : MemorySegment.ofArray(rows.toArray(JAVA_BYTE));
    model.standard().gaps().treat(rows, precision, model.columnCount(), firstRow, count);
    Verdicts verdicts = judge == null ? null : judge.judge(inModelPrecision(rows), count);
    double[] coordinates = new double[0];
    if (wanted.coordinates || wanted.rows == Rows.RECONSTRUCTED) {
      projection = projection == null ? new Projection(model, precision, arena) : projection;
      coordinates = projection.coordinates(rows, count);
      if (wanted.rows == Rows.RECONSTRUCTED) {
        projection.reconstruct(coordinates, out);
      }
    }
    return new Examined(
        firstRow,
        count,
        verdicts,
        wanted.coordinates ? wanted.scaled(coordinates, model) : new double[0],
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
