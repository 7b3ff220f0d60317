package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/// The top of the page: what was found, in plain words, and how far to trust it.
final class Headline {
  private static final int LONGEST_WARNING = 1000;

  /// Above this share of doubtful rows among the flagged, the threshold matters.
  private static final double NOTABLE = 0.1;

  private Headline() {}

  static String of(ReportData fit) {
    Tree summary = fit.summary();
    long rows = summary.get("rows").count();
    long flagged = summary.get("rows_flagged").count();
    boolean hasGate = summary.get("norm_gate").exists();
    String headline =
        flagged > 0
            ? Wording.count(flagged)
                + " of "
                + Wording.count(rows, "row")
                + (flagged == 1 ? " looks" : " look")
                + " corrupted ("
                + Wording.percent((double) flagged / (double) rows)
                + ")"
            : hasGate
                ? "None of the " + Wording.count(rows, "row") + " looks corrupted"
                : "No gate was applied to the " + Wording.count(rows, "row");
    StringBuilder markup = new StringBuilder("<h1>" + headline + "</h1>");
    markup
        .append(Html.paragraph(byReason(summary) + (hasGate ? separation(fit) : "")))
        .append(Html.paragraph(model(fit, flagged)));
    for (String warning : summary.get("warnings").texts()) {
      markup
          .append("<p class=\"warning\"><strong>Warning.</strong> ")
          .append(Html.escaped(warning.substring(0, Math.min(warning.length(), LONGEST_WARNING))))
          .append("</p>");
    }
    return markup.toString();
  }

  /// Of one row.
  static String reasons(long flags) {
    StringJoiner words = new StringJoiner(", ").setEmptyValue("retained");
    for (Reason reason : Reason.values()) {
      if ((flags & reason.bit()) != 0) {
        words.add(words(reason));
      }
    }
    return words.toString();
  }

  private static String words(Reason reason) {
    return switch (reason) {
      case NORM -> "too large";
      case RESIDUAL -> "off the pattern";
      case NON_FINITE -> "not finite";
      case MISSING -> "incomplete";
      case LOW_NORM -> "too small";
      case DROPPED -> "in the share to drop";
    };
  }

  private static String byReason(Tree summary) {
    List<String> parts = new ArrayList<>();
    long sum = 0;
    for (Reason reason : Reason.values()) {
      long count = summary.get("flagged_by_reason").get(Wording.value(reason)).count();
      sum += count;
      if (count > 0) {
        parts.add(Wording.count(count) + (count == 1 ? " is " : " are ") + words(reason));
      }
    }
    return parts.isEmpty()
        ? ""
        : String.join(", and ", parts)
            + (sum > summary.get("rows_flagged").count()
                ? "; a row can have several reasons. "
                : ". ");
  }

  /// How many flagged rows score under twice the threshold.
  private static String separation(ReportData fit) {
    Tree scores = fit.overview().get("scores");
    double threshold = scores.get("threshold").number();
    List<Tree> edges = scores.get("edges").items();
    long near = 0;
    long scored = 0;
    for (int bin = 0; bin <= edges.size(); bin++) {
      long count = scores.get("flagged").at(bin).count();
      scored += count;
      near += bin == 0 || edges.get(bin - 1).number() <= threshold ? count : 0;
    }
    if (fit.summary().get("rows_flagged").count() == 0) {
      return "Every row lies within the thresholds.";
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

  private static String model(ReportData fit, long flagged) {
    double explained = 0;
    for (double share : fit.model().explainedVarianceRatio()) {
      explained += share;
    }
    int rank = fit.model().rank();
    return "The model of "
        + (flagged == 0 ? "all" : "the other")
        + " rows has "
        + Wording.count(rank, "component")
        + (rank == 1 ? ", which explains " : ", which explain ")
        + Wording.percent(explained)
        + " of their "
        + (fit.summary().get("options").get("center").isTrue() ? "variance" : "sum of squares")
        + " in "
        + Wording.count(fit.model().columnCount(), "column")
        + ".";
  }
}
