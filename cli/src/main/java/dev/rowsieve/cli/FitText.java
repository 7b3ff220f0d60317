package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.result.Destination;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/// Sums up a fit for people.
final class FitText {
  private FitText() {}

  static String of(
      Input input, Fit fit, ReportData findings, Destination destination, double seconds) {
    Tree summary = findings.summary();
    String run =
        "method "
            + Wording.value(fit.options().method())
            + ", "
            + Wording.count(summary.get("passes").count(), "read")
            + " of the input, "
            + Wording.duration(seconds)
            + " on "
            + Wording.count(threads(fit), "thread")
            + ", kernels "
            + summary.get("kernels").text();
    return InputText.of(input)
        + flagged(summary)
        + gate("Norm gate", summary.get("norm_gate"))
        + gate("Residual gate", summary.get("residual_gate"))
        + ScoreBars.of(findings.overview().get("scores"))
        + Wording.entry("Rank", rank(fit))
        + Wording.entry("Singular values", singularValues(fit))
        + Wording.entry("Run", run)
        + spillAndResume(summary.get("run"))
        + Wording.entry(
            "Result",
            destination.folder() + " (open report.html; outliers.csv lists the flagged rows)")
        + (destination.keep() == null
            ? ""
            : Wording.entry(
                "Retained rows",
                destination.keep()
                    + " ("
                    + Wording.count(fit.rowCount() - fit.rowsFlagged(), "row")
                    + ")"));
  }

  /// Those that the memory budget allowed.
  static int threads(Fit fit) {
    return (int) new Tree(fit.summary()).get("run").get("threads").count();
  }

  private static String spillAndResume(Tree run) {
    String text = "";
    if (run.get("spill").exists()) {
      text += Wording.entry("Spilled", Wording.bytes(run.get("spill").get("bytes").number()));
    }
    Tree start = run.get("resumed");
    if (start.exists()) {
      long pass = start.get("pass").count();
      text +=
          Wording.entry(
              "Resumed",
              (pass == 0 ? "spilling" : "pass " + pass)
                  + " at row "
                  + Wording.count(start.get("row").count()));
    }
    return text;
  }

  /// From the summary of `fit` or `apply`.
  static String flagged(Tree summary) {
    long flagged = summary.get("rows_flagged").count();
    if (flagged == 0) {
      return Wording.entry("Flagged", "no rows");
    }
    StringJoiner reasons = new StringJoiner(", ");
    for (String reason : summary.get("flagged_by_reason").keys()) {
      long count = summary.get("flagged_by_reason").get(reason).count();
      if (count > 0) {
        reasons.add(reason + " " + Wording.count(count));
      }
    }
    return Wording.entry(
        "Flagged",
        Wording.count(flagged, "row")
            + " ("
            + Wording.percent((double) flagged / summary.get("rows").number())
            + "): "
            + reasons);
  }

  /// Empty for a gate that the method lacks.
  private static String gate(String label, Tree gate) {
    if (!gate.exists()) {
      return "";
    }
    StringJoiner text = new StringJoiner(", ");
    for (String key : List.of("median", "spread", "lower_threshold", "threshold")) {
      double value = gate.get(key).number();
      if (!Double.isNaN(value)) {
        text.add(key.replace('_', ' ') + " " + Wording.number(value));
      }
    }
    return Wording.entry(label, text.toString());
  }

  private static String rank(Fit fit) {
    String rule = "";
    if (fit.options().rank() instanceof Rank.Auto) {
      rule = " (chosen from the noise floor; set it with -k)";
    } else if (fit.options().rank() instanceof Rank.Variance variance) {
      rule = " (chosen to reach " + Wording.percent(variance.fraction()) + ")";
    }
    double explained = 0;
    for (double ratio : fit.model().explainedVarianceRatio()) {
      explained += ratio;
    }
    return fit.model().rank()
        + rule
        + ", explains "
        + Wording.percent(explained)
        + " of the retained rows' "
        + (fit.options().center() ? "variance" : "sum of squares");
  }

  private static String singularValues(Fit fit) {
    List<String> values = new ArrayList<>();
    for (double value : fit.model().singularValues()) {
      values.add(Wording.number(value));
    }
    return Wording.list(values);
  }
}
