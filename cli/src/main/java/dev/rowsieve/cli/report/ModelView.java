package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.result.Explainer;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The spectrum, the first coordinates, and what each component is made of.
record ModelView(ReportData fit, ColumnNames names, @Nullable ImageShape shape) {
  private static final int MOST_COMPONENTS = 12;
  private static final int MOST_BARS = 200;
  private static final int STRONGEST = 4;

  String markup() {
    return Html.grid(spectrum(), explained(), coordinates()) + components();
  }

  private Axis componentAxis(int count) {
    return Axis.linear("Component", count == 1 ? 0.01 : 0.4, count == 1 ? 1.99 : count + 0.6, 1);
  }

  private String spectrum() {
    double[] values = fit.model().singularValues();
    int count = Math.min(values.length, MOST_BARS);
    Plot plot =
        new Plot(
            componentAxis(count),
            Axis.linear("Singular value", 0, values[0] > 0 ? 1.08 * values[0] : 1, 0));
    for (int j = 0; j < count; j++) {
      plot.box(j + 0.6, j + 1.4, 0, values[j], Plot.RETAINED);
    }
    return plot.figure(
        "Spectrum",
        count == 1
            ? "The model has one component."
            : "The strength of each component. Those after a steep fall add little.");
  }

  private String explained() {
    double[] shares = fit.model().explainedVarianceRatio();
    int count = Math.min(shares.length, MOST_BARS);
    Plot plot = new Plot(componentAxis(count), Axis.linear("Explained, %", 0, 100, 0));
    double sum = 0;
    for (int j = 0; j < count; j++) {
      plot.box(j + 0.6, j + 1.4, 0, sum, Plot.RETAINED + " shade0");
      plot.box(j + 0.6, j + 1.4, sum, sum + 100 * shares[j], Plot.RETAINED);
      sum += 100 * shares[j];
    }
    return plot.figure(
        "Explained variance",
        "The running total over the retained rows. The solid part is what each component adds.");
  }

  private String coordinates() {
    boolean isFlat = fit.model().rank() == 1;
    List<Tree> points = fit.overview().get("points").items();
    Axis across =
        isFlat
            ? Axis.linear("Row", 0, fit.summary().get("rows").number(), 1)
            : range(points, 2, "Component 1");
    Plot plot = new Plot(across, range(points, 3, isFlat ? "Component 1" : "Component 2"));
    for (int flagged = 0; flagged < 2; flagged++) {
      for (Tree point : points) {
        if (point.at(1).count() == flagged) {
          plot.point(point.at(isFlat ? 0 : 2).number(), point.at(3).number(), flagged == 1);
        }
      }
    }
    return plot.figure(
        isFlat ? "The coordinate" : "The first two coordinates",
        Wording.count(points.size())
            + " sampled rows."
            + (fit.summary().get("rows_flagged").count() == 0
                ? ""
                : " Crosses are flagged, and those beyond the axes sit on the edge."));
  }

  /// Of the retained points, with a margin.
  private static Axis range(List<Tree> points, int index, String label) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (Tree point : points) {
      double value = point.at(index).number();
      if (point.at(1).count() == 0 && Double.isFinite(value)) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    }
    double margin = (greatest - least) / 6;
    return Axis.linear(label, least - margin, greatest + margin, 0);
  }

  private String components() {
    int count = Math.min(fit.model().rank(), MOST_COMPONENTS);
    double[] shares = fit.model().explainedVarianceRatio();
    StringBuilder pictures = new StringBuilder();
    List<List<String>> rows = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      double[] component = fit.model().component(j);
      StringBuilder strongest = new StringBuilder();
      Explainer.Departure top = Explainer.strongest(component, STRONGEST);
      for (int column : top.columns()) {
        strongest
            .append("<span class=\"item\">")
            .append(names.of(column))
            .append(component[column] > 0 ? " +" : " ")
            .append(Wording.number(Math.rint(1000 * component[column]) / 1000))
            .append("</span> ");
      }
      rows.add(
          List.of(
              Integer.toString(j + 1),
              Wording.percent(Math.rint(1000 * shares[j]) / 1000),
              strongest.toString(),
              Wording.percent(Math.rint(100 * top.share()) / 100)));
      if (shape != null) {
        double reach = Math.abs(component[top.columns().getFirst()]);
        pictures.append(Picture.of(component, shape, -reach, reach, "Component " + (j + 1)));
      }
    }
    return "<h3>"
        + (count < fit.model().rank() ? "The first " + count + " components" : "Components")
        + "</h3>"
        + (shape == null ? "" : "<div class=\"pictures\">" + pictures + "</div>")
        + Html.table(List.of("Component", "Explains", "Strongest columns", "Their share"), rows);
  }
}
