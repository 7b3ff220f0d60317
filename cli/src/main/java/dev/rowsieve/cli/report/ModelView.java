package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.model.RowExplainer;
import dev.rowsieve.formats.overview.Overview;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.summary.ImageShape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The spectrum, the first coordinates, and what each component is made of.
record ModelView(ReportData result, ColumnNames names, @Nullable ImageShape shape) {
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
    double[] values = result.model().singularValues();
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
    double[] shares = result.model().explainedVarianceRatio();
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
    boolean isFlat = result.model().rank() == 1;
    List<Overview.SampledRow> points = result.overview().points();
    Axis across =
        isFlat
            ? Axis.linear("Row", 0, (double) result.fit().rows(), 1)
            : range(points, true, "Component 1");
    Plot plot = new Plot(across, range(points, false, isFlat ? "Component 1" : "Component 2"));
    for (int flagged = 0; flagged < 2; flagged++) {
      for (Overview.SampledRow point : points) {
        if (point.flagged() == flagged) {
          plot.point(isFlat ? (double) point.row() : point.first(), point.second(), flagged == 1);
        }
      }
    }
    return plot.figure(
        isFlat ? "The coordinate" : "The first two coordinates",
        Wording.count(points.size())
            + " sampled rows."
            + (result.rowsFlagged() == 0
                ? ""
                : " Crosses are flagged, and those beyond the axes sit on the edge."));
  }

  /// Returns an axis that spans one coordinate of the retained points, with a margin.
  private static Axis range(List<Overview.SampledRow> points, boolean isFirst, String label) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (Overview.SampledRow point : points) {
      double value = isFirst ? point.first() : point.second();
      if (point.flagged() == 0 && Double.isFinite(value)) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    }
    double margin = (greatest - least) / 6;
    return Axis.linear(label, least - margin, greatest + margin, 0);
  }

  private String components() {
    int count = Math.min(result.model().rank(), MOST_COMPONENTS);
    double[] shares = result.model().explainedVarianceRatio();
    StringBuilder pictures = new StringBuilder();
    List<List<String>> rows = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      double[] component = result.model().component(j);
      StringBuilder strongest = new StringBuilder();
      RowExplainer.Departure top = RowExplainer.strongest(component, STRONGEST);
      for (int column : top.columns()) {
        String weight = Wording.number(Math.rint(1000 * component[column]) / 1000);
        String item = names.of(column) + (component[column] > 0 ? " +" : " ") + weight;
        strongest.append(Html.element("span", "item", item)).append(' ');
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
        + (count < result.model().rank() ? "The first " + count + " components" : "Components")
        + "</h3>"
        + (shape == null ? "" : Html.element("div", "pictures", pictures.toString()))
        + Html.table(List.of("Component", "Explains", "Strongest columns", "Their share"), rows);
  }
}
