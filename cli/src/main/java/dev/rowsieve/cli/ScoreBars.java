package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.result.Tree;
import java.util.List;

/// The histogram of scores in the terminal. Bars are on a log scale, so that a few rows still show.
final class ScoreBars {
  private static final int LONGEST_BAR = 24;

  private ScoreBars() {}

  /// `scores` is from a result's overview.
  static String of(Tree scores) {
    List<Tree> edges = scores.get("edges").items();
    List<Tree> counts = scores.get("rows").items();
    double threshold = scores.get("threshold").number();
    long most = 1;
    int last = 0;
    for (int bin = 0; bin < counts.size(); bin++) {
      most = Math.max(most, counts.get(bin).count());
      last =
          counts.get(bin).count() > 0 || (bin > 0 && edges.get(bin - 1).number() == threshold)
              ? bin
              : last;
    }
    StringBuilder text = new StringBuilder();
    for (int bin = 0; bin <= last; bin++) {
      String from = bin == 0 ? "" : brief(edges.get(bin - 1));
      if (bin > 0 && edges.get(bin - 1).number() == threshold) {
        text.append(Wording.entry("", "-".repeat(14) + " threshold " + from));
      }
      String range =
          bin == 0
              ? "up to " + brief(edges.get(0))
              : bin == edges.size() ? "over " + from : from + " to " + brief(edges.get(bin));
      long count = counts.get(bin).count();
      int length =
          (int) Math.ceil(LONGEST_BAR * Math.log1p((double) count) / Math.log1p((double) most));
      String bar = "#".repeat(length) + (length > 0 ? " " : "") + Wording.count(count);
      // The two gates have thresholds of their own, so the line does not part all rows.
      long flagged = scores.get("flagged").at(bin).count();
      boolean isAbove = bin > 0 && edges.get(bin - 1).number() >= threshold;
      bar += flagged == (isAbove ? count : 0) ? "" : " (" + Wording.count(flagged) + " flagged)";
      text.append(
          Wording.entry(
              bin == 0 ? "Scores" : "",
              " ".repeat(Math.max(0, 14 - range.length())) + range + " " + bar));
    }
    return text.toString();
  }

  private static String brief(Tree edge) {
    return Wording.number(Math.rint(10 * edge.number()) / 10);
  }
}
