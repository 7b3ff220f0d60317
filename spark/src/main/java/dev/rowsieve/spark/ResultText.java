package dev.rowsieve.spark;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.engine.summary.FlaggedGroup;
import dev.rowsieve.formats.summary.SparkSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/// The summary of a fit that the Spark command shows in the terminal.
final class ResultText {
  private static final int MOST_NAMED = 12;

  private ResultText() {}

  /// `output` is the result folder, as the user named it.
  static String of(SparkSummary summary, String output) {
    FitSummary fit = summary.fit();
    List<String> reasons = new ArrayList<>();
    for (Reason reason : Reason.values()) {
      if (fit.flagged().count(reason) > 0) {
        reasons.add(fit.flagged().count(reason) + " " + Documents.name(reason));
      }
    }
    List<String> skipped = summary.input().filesSkipped();
    return String.format(
        Locale.ROOT,
        """
        Input     %d rows of %d columns, from %s
        %sFlagged   %d rows%s
        %sModel     rank %d, method %s
        Run       %d partitions, %d passes, kernels: %s
        Result    %s, with every row's verdict in %s
        """,
        fit.rows(),
        fit.columns(),
        firstFew(summary.input().matrix().columnsUsed()),
        skipped == null || skipped.isEmpty() ? "" : "Skipped   " + firstFew(skipped) + "\n",
        fit.flagged().rowsFlagged(),
        reasons.isEmpty() ? "" : ": " + String.join(", ", reasons),
        review(fit.details()),
        fit.rank(),
        Documents.name(fit.method()),
        summary.spark().partitions(),
        fit.reads().passes(),
        fit.reads().kernels(),
        output,
        HadoopResultFolder.ROWS);
  }

  private static String review(FitSummary.FitDetails details) {
    StringBuilder text = new StringBuilder();
    for (FlaggedGroup group : details.groups()) {
      text.append(
          String.format(
              Locale.ROOT,
              "Group     %s%d flagged rows from %d to %d resemble each other; see groups in summary.json\n",
              group.estimated() ? "about " : "",
              group.rows(),
              group.firstRow(),
              group.lastRow()));
    }
    List<String> shares = new ArrayList<>();
    details
        .sensitivity()
        .orElse(Map.of())
        .forEach((fault, share) -> shares.add(fault + " " + Math.round(100 * share) + "%"));
    return text
        + (shares.isEmpty()
            ? ""
            : "Catches   of planted faults: " + String.join(", ", shares) + "\n");
  }

  private static String firstFew(List<String> names) {
    int more = names.size() - MOST_NAMED;
    return more > 0
        ? String.join(", ", names.subList(0, MOST_NAMED)) + " and " + more + " more"
        : String.join(", ", names);
  }
}
