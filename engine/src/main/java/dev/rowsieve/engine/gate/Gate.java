package dev.rowsieve.engine.gate;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.pass.Judge;
import dev.rowsieve.engine.pass.Measures;
import org.jspecify.annotations.Nullable;

/// Fixed thresholds, which judge each row by its own figures alone.
///
/// @param norm the paper's gate
/// @param ordinaryNorm the wider gate for a row whose residual is ordinary
/// @param misfit null if residuals are not judged
/// @param drop if not null, it alone decides, and the limits only add their reasons
public record Gate(Limit norm, Limit ordinaryNorm, @Nullable Limit misfit, @Nullable Drop drop)
    implements Judge {
  @Override
  public void flag(Measures rows, long firstRow, int count, byte[] flags) {
    double[] norms = rows.norms();
    for (int row = 0; row < count; row++) {
      flags[row] =
          (byte) reasons(norms[row], misfit != null && rows.misfits()[row] > misfit.upper());
    }
    if (drop != null) {
      for (int row = 0; row < count; row++) {
        if (!Double.isNaN(norms[row])) {
          flags[row] =
              (byte)
                  (drop.takes(score(rows, row), firstRow + row)
                      ? flags[row] | Reason.DROPPED.bit()
                      : 0);
        }
      }
    }
  }

  private int reasons(double value, boolean fitsBadly) {
    if (Double.isNaN(value)) {
      return Measures.isMissing(value) ? Reason.MISSING.bit() : Reason.NON_FINITE.bit();
    }
    return fitsBadly
        ? Reason.RESIDUAL.bit() | norm.normFlags(value)
        : ordinaryNorm.normFlags(value);
  }

  /// The larger of a row's robust z-values; NaN for a row that cannot be used.
  public double score(Measures rows, int row) {
    double score = norm.bulk().deviationsAbove(rows.norms()[row]);
    if (norm.lower() > Double.NEGATIVE_INFINITY) {
      score = Math.abs(score);
    }
    return misfit == null
        ? score
        : Math.max(score, misfit.bulk().deviationsAbove(rows.misfits()[row]));
  }

  /// The same thresholds, for rows other than those that it was made for.
  public Gate withoutDrop() {
    return new Gate(norm, ordinaryNorm, misfit, null);
  }
}
