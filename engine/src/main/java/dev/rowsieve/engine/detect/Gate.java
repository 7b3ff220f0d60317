package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.spill.FigureBlock;
import dev.rowsieve.engine.spill.FigureTable;
import dev.rowsieve.engine.stats.Bulk;
import dev.rowsieve.engine.stats.FigureSeries;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Fixed thresholds, which judge each row by its own figures alone. Flags and scores are worked out
/// whenever figures are read, and never stored.
///
/// @param cuts one for each figure that is judged; the first is the norm's
/// @param scoreAtCuts the score of a row at any cut, or NaN if there is no one such score
/// @param drop if not null, it alone decides, and the cuts only add their reasons
public record Gate(List<Cut> cuts, double scoreAtCuts, @Nullable DropRule drop)
    implements RowFilter {
  /// A gate that only flags.
  public static Gate of(List<Cut> cuts) {
    return new Gate(cuts, Double.NaN, null);
  }

  /// Passes every usable row up to this norm, and scores none.
  public static Gate ofNormsUpTo(double norm) {
    Limit limit =
        new Limit(new Bulk(0, Double.POSITIVE_INFINITY, "none", 0), Double.NEGATIVE_INFINITY, norm);
    return of(List.of(Cut.bySpread(Figures.NORM, limit, limit)));
  }

  /// A usable row is flagged exactly when its score is above this. It is NaN for a gate that flags
  /// no usable row, and for that of a model of format version 1.
  public double scoreThreshold() {
    return drop == null || Double.isNaN(scoreAtCuts) ? scoreAtCuts : Math.nextDown(drop.score());
  }

  public Cut norm() {
    return cuts.getFirst();
  }

  /// Null if the figure is not judged.
  public @Nullable Limit limit(Figure figure) {
    for (Cut cut : cuts) {
      if (cut.figure().name().equals(figure.name())) {
        return cut.limit();
      }
    }
    return null;
  }

  public Gate with(@Nullable DropRule other) {
    return new Gate(cuts, scoreAtCuts, other);
  }

  /// On all of `rows`, whose arrays it takes over. Entry 0 is about row `firstRow`.
  public Verdicts verdicts(FigureBlock rows, long firstRow) {
    int count = rows.rowCount();
    byte[] flags = new byte[count];
    flag(rows, firstRow, count, flags);
    double[] scores = scores(rows, count);
    double threshold = scoreThreshold();
    for (int row = 0; row < count; row++) {
      if (Double.isNaN(scores[row])) {
        scores[row] = Double.MAX_VALUE;
      } else if (flags[row] == 0 ? scores[row] > threshold : scores[row] <= threshold) {
        // Rounding, or a tie that the drop rule split, has left the score on the wrong side.
        scores[row] = flags[row] == 0 ? threshold : Math.nextUp(threshold);
      }
    }
    for (String name : rows.names()) {
      Figures.named(name).publish(rows.column(name));
    }
    return new VerdictBlock(flags, scores, rows);
  }

  /// Fills in `count` flags, 0 for a row that is retained. Entry 0 is about row `firstRow`.
  public void flag(FigureBlock rows, long firstRow, int count, byte[] flags) {
    Arrays.fill(flags, 0, count, (byte) 0);
    for (Cut cut : cuts) {
      cut.flag(rows, count, flags);
    }
    for (Cut cut : cuts) {
      if (cut.inner().upper() < cut.limit().upper() || cut.inner().lower() > cut.limit().lower()) {
        cut.explain(rows, count, flags);
      }
    }
    if (drop != null) {
      double[] scores = scores(rows, count);
      for (int row = 0; row < count; row++) {
        boolean dropped = drop.takes(scores[row], firstRow + row);
        flags[row] = (byte) (dropped ? flags[row] | Reason.DROPPED.bit() : 0);
      }
    }
    flagUnusable(rows.columns()[0], count, flags);
  }

  private static void flagUnusable(double[] first, int count, byte[] flags) {
    for (int row = 0; row < count; row++) {
      if (Double.isNaN(first[row])) {
        Reason reason = FigureBlock.isMissing(first[row]) ? Reason.MISSING : Reason.NON_FINITE;
        flags[row] = (byte) reason.bit();
      }
    }
  }

  /// The largest of each row's scores by any figure; NaN for a row that cannot be used.
  double[] scores(FigureBlock rows, int count) {
    double[] scores = new double[count];
    Arrays.fill(scores, Double.NEGATIVE_INFINITY);
    for (Cut cut : cuts) {
      cut.score(rows, count, scores);
    }
    return scores;
  }

  @Override
  public Reader newReader(Shard shard, Arena arena, int maxRows) {
    FigureTable.Reader reader = shard.figures().newReader(arena, maxRows);
    byte[] flags = new byte[maxRows];
    return (firstRow, count) -> {
      flag(reader.read(firstRow, count), firstRow, count, flags);
      return flags;
    };
  }

  /// One figure of the rows of `site`, with NaN for each flagged row.
  FigureSeries retained(Site site, Figure figure) {
    return FigureSeries.derived(
        site,
        (rows, firstRow, count) -> {
          byte[] flags = new byte[count];
          flag(rows, firstRow, count, flags);
          double[] values = figure.of(rows);
          for (int row = 0; row < count; row++) {
            values[row] = flags[row] == 0 ? values[row] : Double.NaN;
          }
          return values;
        });
  }
}
