package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.SensitivityText;
import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.engine.summary.FlaggedGroup;
import dev.rowsieve.engine.summary.FlaggedRows;
import dev.rowsieve.formats.overview.Overview;
import dev.rowsieve.formats.result.ReportData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/// The top of the page: what was found, in plain words, and how far to trust it.
final class Headline {
  private static final int LONGEST_WARNING = 1000;

  /// Above this share of doubtful rows among the flagged, the threshold matters.
  private static final double NOTABLE = 0.1;

  private Headline() {}

  static String of(ReportData result) {
    FitSummary summary = result.fit();

    long flagged = result.rowsFlagged();
    boolean hasGate = summary.details().normGate().isPresent();
    StringBuilder markup = new StringBuilder("<h1>" + title(summary, hasGate) + "</h1>");
    markup
        .append(Html.paragraph(byReason(summary.flagged()) + (hasGate ? separation(result) : "")))
        .append(groups(summary.details().groups()))
        .append(selfCheck(summary.details()))
        .append(Html.paragraph(model(result, flagged)));
    for (String warning : summary.warnings()) {
      String text = Html.escaped(warning.substring(0, Math.min(warning.length(), LONGEST_WARNING)));
      markup.append(Html.element("p", "warning", "<strong>Warning.</strong> " + text));
    }
    return markup.toString();
  }

  /// A row with a gap is incomplete, which says nothing of its other values.
  private static String title(FitSummary summary, boolean hasGate) {
    long rows = summary.rows();
    long incomplete = summary.flagged().unusable();
    long corrupted = summary.flagged().rowsFlagged() - incomplete;
    String ofAll = " of " + Wording.count(rows, "row");
    String gaps = (incomplete == 1 ? " is" : " are") + " incomplete" + share(incomplete, rows);
    if (corrupted > 0) {
      return Wording.count(corrupted)
          + ofAll
          + (corrupted == 1 ? " looks" : " look")
          + " corrupted"
          + share(corrupted, rows)
          + (incomplete > 0 ? ", and " + Wording.count(incomplete) + gaps : "");
    } else if (incomplete > 0) {
      return Wording.count(incomplete) + ofAll + gaps;
    }
    return (hasGate ? "The gate flagged none of the " : "No gate was applied to the ")
        + Wording.count(rows, "row");
  }

  private static String share(long count, long rows) {
    return " (" + Wording.percent((double) count / (double) rows) + ")";
  }

  private static String groups(List<FlaggedGroup> groups) {
    long rows = 0;
    for (FlaggedGroup group : groups) {
      rows += group.rows();
    }
    return groups.isEmpty()
        ? ""
        : Html.paragraph(
            (groups.getFirst().estimated() ? "About " : "")
                + Wording.count(rows)
                + " of the flagged rows form "
                + (groups.size() == 1 ? "one group" : groups.size() + " groups")
                + ", described below. A group can be one fault, or a real mode of the data.");
  }

  private static String selfCheck(FitSummary.FitDetails details) {
    return details.sensitivity().isEmpty()
        ? ""
        : Html.paragraph(
            "Faults of ten kinds, described below, were planted to test the gate. It "
                + String.join("; it ", SensitivityText.of(details.sensitivity().get()).clauses())
                + ".");
  }

  /// Returns the reasons of one row in plain words.
  static String reasons(int flags) {
    StringJoiner words = new StringJoiner(", ").setEmptyValue("retained");
    for (Reason reason : Reason.values()) {
      if ((flags & reason.bit()) != 0) {
        words.add(Wording.reason(reason));
      }
    }
    return words.toString();
  }

  private static String byReason(FlaggedRows flagged) {
    List<String> parts = new ArrayList<>();
    long sum = 0;
    for (Reason reason : Reason.values()) {
      long count = flagged.count(reason);
      sum += count;
      if (count > 0) {
        parts.add(Wording.count(count) + (count == 1 ? " is " : " are ") + Wording.reason(reason));
      }
    }
    return parts.isEmpty()
        ? ""
        : String.join(", ", parts)
            + (sum > flagged.rowsFlagged() ? "; a row can have several reasons. " : ". ");
  }

  /// Says how many flagged rows score under twice the threshold.
  private static String separation(ReportData result) {
    Overview.ScoreHistogram scores = result.overview().scores();
    long near = 0;
    long scored = 0;
    for (int bin = 0; bin < scores.flagged().size(); bin++) {
      long count = scores.flagged().get(bin);
      scored += count;
      near += bin == 0 || scores.edges().get(bin - 1) <= scores.threshold() ? count : 0;
    }
    if (result.rowsFlagged() == 0) {
      return Double.isNaN(scores.threshold()) ? "" : "No row scores above the threshold.";
    }
    if (scored == 0) {
      return "";
    }
    return (double) near > NOTABLE * (double) scored
        ? Wording.count(near, "flagged row")
            + (near == 1 ? " scores" : " score")
            + " less than twice the threshold, so look before you discard."
        : (near == 0 ? "Their scores all" : "Their scores nearly all")
            + " lie far beyond the threshold, so its exact value hardly matters.";
  }

  private static String model(ReportData result, long flagged) {
    double explained = Arrays.stream(result.model().explainedVarianceRatio()).sum();
    int rank = result.model().rank();
    return "The model of "
        + (flagged == 0 ? "all" : "the other")
        + " rows has "
        + Wording.count(rank, "component")
        + (rank == 1 ? ", which explains " : ", which explain ")
        + Wording.percent(explained)
        + " of their "
        + (result.fit().details().isCentred() ? "variance" : "sum of squares")
        + " in "
        + Wording.count(result.model().columnCount(), "column")
        + ".";
  }
}
