package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.stats.Exceedances;
import dev.rowsieve.engine.stats.FigureSeries;
import dev.rowsieve.engine.stats.Selection;
import java.io.IOException;
import java.io.Serializable;

/// The worst-scoring rows: all above `score`, and those equal to it that come before `tieEnd`.
public record DropRule(double score, long tieEnd) implements Serializable {
  /// Takes exactly `fraction` of the usable rows, rounded to the nearest count.
  static DropRule of(Workers workers, Site site, Gate gate, double fraction) throws IOException {
    FigureSeries scores = FigureSeries.derived(site, (rows, _, count) -> gate.scores(rows, count));
    Selection selection = new Selection(workers, scores);
    long wanted = Math.round(fraction * (double) selection.count());
    if (wanted == 0) {
      return new DropRule(Double.POSITIVE_INFINITY, 0);
    }
    double least = selection.at(selection.count() - wanted);
    long ties = wanted - Exceedances.count(workers, scores, least)[0];
    FigureSeries tiedRows =
        FigureSeries.derived(
            site,
            (rows, firstRow, count) -> {
              double[] values = gate.scores(rows, count);
              for (int i = 0; i < count; i++) {
                values[i] = values[i] == least ? (double) (firstRow + i) : Double.NaN;
              }
              return values;
            });
    return new DropRule(least, (long) new Selection(workers, tiedRows).at(ties - 1) + 1);
  }

  boolean takes(double rowScore, long row) {
    return rowScore > score || (rowScore == score && row < tieEnd);
  }
}
