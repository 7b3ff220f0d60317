package dev.rowsieve.engine.gate;

import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.spill.Figures;
import dev.rowsieve.engine.stats.Bulk;
import dev.rowsieve.engine.stats.Exceedances;
import dev.rowsieve.engine.stats.Normal;
import java.io.IOException;
import java.util.Optional;

/// Tests for a crowd of mildly bad rows, none of which is extreme enough for the usual cut.
///
/// The usual cut keeps the chance of any false flag small. When far more rows lie just under it
/// than normal tails explain, a lower cut that keeps the *share* of false flags small serves better
/// (Benjamini and Hochberg, 1995). A heavy tail is no crowd: it puts as many rows beyond the usual
/// cut as just under it.
final class Crowd {
  private static final double[] CUTS = {2, 2.25, 2.5, 2.75, 3};
  private static final double FALSE_SHARE = 0.1;
  private static final double LEAST_SHARE = 0.05;
  private static final long LEAST_ROWS = 20;

  /// A crowd outnumbers the rows beyond the usual cut by this factor.
  private static final long DOMINANCE = 2;

  private Crowd() {}

  /// The lowest cut at which normal tails explain at most a tenth of the flags, if there is a crowd
  /// between it and `usual`.
  static Optional<Limit> limit(
      Workers workers, Figures misfits, Bulk bulk, Limit usual, long usable) throws IOException {
    double[] levels = new double[CUTS.length + 1];
    for (int i = 0; i < CUTS.length; i++) {
      levels[i] = Math.min(Limit.at(bulk, CUTS[i], false).upper(), usual.upper());
    }
    levels[CUTS.length] = usual.upper();
    long[] above = Exceedances.count(workers, misfits, levels);
    long extreme = above[CUTS.length];
    double least =
        Math.max(LEAST_SHARE * (double) usable, (double) Math.max(LEAST_ROWS, DOMINANCE * extreme));
    for (int i = 0; i < CUTS.length; i++) {
      double expected = Normal.tail(CUTS[i]) * (double) bulk.count();
      if ((double) (above[i] - extreme) >= least && expected <= FALSE_SHARE * (double) above[i]) {
        return Optional.of(Limit.at(bulk, CUTS[i], false));
      }
    }
    return Optional.empty();
  }
}
