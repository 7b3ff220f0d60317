package dev.rowsieve.spark;

import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/// What the command prints of a summary, for people.
final class ResultText {
  private static final int MOST_NAMED = 12;

  private ResultText() {}

  /// `output` is the result folder, as the user named it.
  static String of(Tree summary, String output) {
    List<String> reasons = new ArrayList<>();
    Tree byReason = summary.get("flagged_by_reason");
    for (String reason : byReason.keys()) {
      if (byReason.get(reason).count() > 0) {
        reasons.add(byReason.get(reason).count() + " " + reason);
      }
    }
    List<String> skipped = summary.get("input").get("files_skipped").texts();
    return String.format(
        Locale.ROOT,
        """
        Input     %d rows of %d columns, from %s
        %sFlagged   %d rows%s
        Model     rank %d, method %s
        Run       %d partitions, %d passes, kernels: %s
        Result    %s, with every row's verdict in %s
        """,
        summary.get("rows").count(),
        summary.get("columns").count(),
        firstFew(summary.get("input").get("columns_used").texts()),
        skipped.isEmpty() ? "" : "Skipped   " + firstFew(skipped) + "\n",
        summary.get("rows_flagged").count(),
        reasons.isEmpty() ? "" : ": " + String.join(", ", reasons),
        summary.get("rank").count(),
        summary.get("method").text(),
        summary.get("spark").get("partitions").count(),
        summary.get("passes").count(),
        summary.get("kernels").text(),
        output,
        Output.ROWS);
  }

  private static String firstFew(List<String> names) {
    int more = names.size() - MOST_NAMED;
    return more > 0
        ? String.join(", ", names.subList(0, MOST_NAMED)) + " and " + more + " more"
        : String.join(", ", names);
  }
}
