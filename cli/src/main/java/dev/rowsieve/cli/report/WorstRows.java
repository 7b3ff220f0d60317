package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.formats.result.Explainer;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The rows with the highest scores, and the columns that made them stand out.
record WorstRows(ReportData fit, ColumnNames names, @Nullable ImageShape shape) {
  private static final int COLUMNS = 3;
  private static final int MOST_IDS = 5;

  /// If the worst columns hold less of the difference than this, naming them alone would mislead.
  private static final double CONCENTRATED = 0.3;

  String markup() {
    List<String> idNames = fit.summary().get("input").get("id_columns").texts();
    Explainer explainer = new Explainer(fit.model(), fit.model().rank());
    List<Tree> worst = fit.overview().get("worst").items();
    List<List<String>> rows = new ArrayList<>();
    StringBuilder pictures = new StringBuilder();
    for (int i = 0; i < worst.size(); i++) {
      Tree row = worst.get(i);
      double[] values = fit.worstRows().get(i);
      double[] expected = explainer.expected(values);
      long flags = row.get("flags").count();
      boolean isUnusable = (flags & (Reason.MISSING.bit() | Reason.NON_FINITE.bit())) != 0;
      // A row that fits the pattern stands out by its distance from the mean.
      boolean bySize = (flags & (Reason.RESIDUAL.bit() | Reason.DROPPED.bit())) == 0;
      rows.add(
          List.of(
              Wording.count(row.get("row").count()) + ids(idNames, row.get("ids").texts()),
              Html.escaped(Headline.reasons(flags)),
              isUnusable ? "–" : Wording.number(row.get("score").number()),
              isUnusable
                  ? gaps(values)
                  : departures(
                      explainer,
                      values,
                      bySize ? fit.model().mean() : expected,
                      bySize ? "mean" : "expected")));
      if (shape != null) {
        DoubleSummaryStatistics range =
            Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        pictures
            .append("<div class=\"pair\">")
            .append(
                Picture.of(
                    values,
                    shape,
                    range.getMin(),
                    range.getMax(),
                    "Row " + Wording.count(row.get("row").count())))
            .append(Picture.of(expected, shape, range.getMin(), range.getMax(), "as modelled"))
            .append("</div>");
      }
    }
    return Html.paragraph(
            "Rows count from 0. The score is how many robust deviations a row lies from the typical one. outliers.csv lists every flagged row.")
        + (shape == null ? "" : "<div class=\"pictures\">" + pictures + "</div>")
        + Html.table(List.of("Row", "Why", "Score", "What stands out"), rows);
  }

  private static String ids(List<String> idNames, List<String> cells) {
    StringBuilder markup = new StringBuilder();
    for (int i = 0; i < Math.min(MOST_IDS, Math.min(idNames.size(), cells.size())); i++) {
      markup.append("<br>").append(Html.name(idNames.get(i) + ": " + cells.get(i)));
    }
    return markup.toString();
  }

  private String departures(
      Explainer explainer, double[] values, double[] other, String otherName) {
    Explainer.Departure departure = explainer.departure(values, other, COLUMNS);
    StringBuilder markup =
        new StringBuilder(
            departure.share() < CONCENTRATED
                ? "<span class=\"quiet\">Many columns at once, most of all</span> "
                : "");
    for (int column : departure.columns()) {
      markup
          .append("<span class=\"item\">")
          .append(names.of(column))
          .append(" is ")
          .append(Wording.number(values[column]))
          .append(" <span class=\"quiet\">(")
          .append(otherName)
          .append(' ')
          .append(Wording.number(other[column]))
          .append(")</span></span> ");
    }
    return markup.toString();
  }

  private String gaps(double[] values) {
    int[] columns =
        IntStream.range(0, values.length)
            .filter(column -> !Double.isFinite(values[column]))
            .toArray();
    String named =
        Arrays.stream(columns).limit(COLUMNS).mapToObj(names::of).collect(Collectors.joining(", "));
    return "No usable value in "
        + named
        + (columns.length > COLUMNS
            ? " and " + Wording.count(columns.length - COLUMNS) + " more"
            : "");
  }
}
