package dev.rowsieve.engine.gate;

import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.spill.Figures;
import dev.rowsieve.engine.stats.Exceedances;
import dev.rowsieve.engine.stats.Scan;
import dev.rowsieve.engine.stats.Selection;
import java.io.IOException;
import java.lang.foreign.Arena;

/// The worst-scoring rows: all above `score`, and those equal to it that come before `tieEnd`.
public record Drop(double score, long tieEnd) {
  /// Takes exactly `fraction` of the scores that are not NaN, rounded to the nearest count.
  static Drop of(Workers workers, Figures scores, double fraction) throws IOException {
    Selection selection = new Selection(workers, scores);
    long wanted = Math.round(fraction * (double) selection.count());
    if (wanted == 0) {
      return new Drop(Double.POSITIVE_INFINITY, 0);
    }
    double least = selection.at(selection.count() - wanted);
    long ties = wanted - Exceedances.count(workers, scores, least)[0];
    return new Drop(least, rowAfterTies(scores, least, ties));
  }

  private static long rowAfterTies(Figures scores, double score, long ties) throws IOException {
    long left = ties;
    try (Arena arena = Arena.ofConfined()) {
      Figures.Reader reader = scores.newReader(arena, Scan.RUN);
      for (long first = 0; first < scores.rowCount(); first += Scan.RUN) {
        int count = (int) Math.min(Scan.RUN, scores.rowCount() - first);
        double[] values = reader.read(first, count);
        for (int i = 0; i < count; i++) {
          if (values[i] == score && --left == 0) {
            return first + i + 1;
          }
        }
      }
    }
    return scores.rowCount();
  }

  boolean takes(double rowScore, long row) {
    return rowScore > score || (rowScore == score && row < tieEnd);
  }
}
