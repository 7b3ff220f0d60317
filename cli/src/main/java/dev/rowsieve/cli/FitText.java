package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.result.Destination;
import dev.rowsieve.formats.result.Findings;
import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/// Sums up a fit for people.
final class FitText {
  private FitText() {}

  static String of(
      Input input, Fit fit, Findings findings, Destination destination, double seconds) {
    Map<String, @Nullable Object> summary = fit.summary();
    String run =
        "method "
            + Wording.value(fit.options().method())
            + ", "
            + Wording.count(findings.summary().get("passes").count(), "read")
            + " of the input, "
            + Wording.duration(seconds)
            + " on "
            + Wording.count(threads(fit), "thread")
            + ", kernels "
            + summary.get("kernels");
    return InputText.of(input)
        + flagged(findings.summary())
        + gate("Norm gate", summary.get("norm_gate"))
        + gate("Residual gate", summary.get("residual_gate"))
        + ScoreBars.of(findings.overview().get("scores"))
        + Wording.entry("Rank", rank(fit))
        + Wording.entry("Singular values", singularValues(fit))
        + Wording.entry("Run", run)
        + spillAndResume(fit)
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
    return ((Number) Objects.requireNonNull(run(fit).get("threads"))).intValue();
  }

  private static Map<?, ?> run(Fit fit) {
    return (Map<?, ?>) Objects.requireNonNull(fit.summary().get("run"));
  }

  private static String spillAndResume(Fit fit) {
    String text = "";
    if (run(fit).get("spill") instanceof Map<?, ?> spill
        && spill.get("bytes") instanceof Long bytes) {
      text += Wording.entry("Spilled", Wording.bytes((double) bytes));
    }
    if (run(fit).get("resumed") instanceof Map<?, ?> start
        && start.get("pass") instanceof Integer pass
        && start.get("row") instanceof Long row) {
      text +=
          Wording.entry(
              "Resumed",
              (pass == 0 ? "spilling" : "pass " + pass) + " at row " + Wording.count(row));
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
  private static String gate(String label, @Nullable Object gate) {
    if (!(gate instanceof Map<?, ?> figures)) {
      return "";
    }
    StringJoiner text = new StringJoiner(", ");
    for (String key : List.of("median", "spread", "lower_threshold", "threshold")) {
      if (figures.get(key) instanceof Number value && Double.isFinite(value.doubleValue())) {
        text.add(key.replace('_', ' ') + " " + Wording.number(value.doubleValue()));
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
