package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.overview.Overview;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/// The histogram of scores against their threshold, in the bins that the terminal shows.
final class ScorePlot {
  private static final double GAP = 0.04;

  private ScorePlot() {}

  static String of(Overview.ScoreHistogram scores) {
    List<Axis.Tick> ticks = new ArrayList<>();
    for (double edge : scores.edges()) {
      ticks.add(
          new Axis.Tick(
              ticks.size() + 1, edge == 1000 ? "1k" : Wording.number(Math.rint(10 * edge) / 10)));
    }
    Plot plot =
        new Plot(
            new Axis("Score", 0, scores.rows().size(), ticks),
            Axis.counts(Collections.max(scores.rows())));
    for (int bin = 0; bin < scores.rows().size(); bin++) {
      long flagged = scores.flagged().get(bin);
      plot.counts(bin + GAP, bin + 1 - GAP, scores.rows().get(bin) - flagged, flagged);
    }
    plot.threshold(
        scores.edges().indexOf(scores.threshold()) + 1, true, Wording.number(scores.threshold()));
    return plot.figure(
        "The score decides",
        "A complete row is flagged exactly when its score is past the threshold. The bins widen to the right.");
  }
}
