package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.overview.Overview;
import java.util.List;

/// The histogram of scores in the terminal. Bars are on a log scale, so that a few rows still show.
final class ScoreBars {
  private static final int LONGEST_BAR = 24;

  private ScoreBars() {}

  static String of(Overview.ScoreHistogram scores) {
    List<Double> edges = scores.edges();
    List<Long> counts = scores.rows();
    double threshold = scores.threshold();
    long most = 1;
    int last = 0;
    for (int bin = 0; bin < counts.size(); bin++) {
      most = Math.max(most, counts.get(bin));
      last = counts.get(bin) > 0 || (bin > 0 && edges.get(bin - 1) == threshold) ? bin : last;
    }
    StringBuilder text = new StringBuilder();
    for (int bin = 0; bin <= last; bin++) {
      String from = bin == 0 ? "" : brief(edges.get(bin - 1));
      if (bin > 0 && edges.get(bin - 1) == threshold) {
        text.append(Wording.entry("", "-".repeat(14) + " threshold " + from));
      }
      String range =
          bin == 0
              ? "up to " + brief(edges.get(0))
              : bin == edges.size() ? "over " + from : from + " to " + brief(edges.get(bin));
      long count = counts.get(bin);
      int length =
          (int) Math.ceil(LONGEST_BAR * Math.log1p((double) count) / Math.log1p((double) most));
      String bar = "#".repeat(length) + (length > 0 ? " " : "") + Wording.count(count);

      text.append(
          Wording.entry(
              bin == 0 ? "Scores" : "",
              " ".repeat(Math.max(0, 14 - range.length())) + range + " " + bar));
    }
    return text.toString();
  }

  private static String brief(double edge) {
    return Wording.number(Math.rint(100 * edge) / 100);
  }
}
