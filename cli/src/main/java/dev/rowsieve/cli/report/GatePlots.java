package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.Stretch;
import dev.rowsieve.formats.result.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// The histograms of norm and residual, and the map of one against the other.
final class GatePlots {
  private static final int NORM = 0;
  private static final int RESIDUAL = 1;
  private static final int MOST_BARS = 100;
  private static final int MOST_CELLS = 50;
  private static final String STRETCHED =
      " The axis is linear near the median and logarithmic beyond.";

  private final ReportData fit;

  /// The norm bin, the residual bin, the retained rows and the flagged rows of each.
  private final List<long[]> cells = new ArrayList<>();

  private GatePlots(ReportData fit) {
    this.fit = fit;
    for (Tree cell : fit.overview().get("cells").items()) {
      cells.add(
          new long[] {
            cell.at(0).count(), cell.at(1).count(), cell.at(2).count(), cell.at(3).count()
          });
    }
  }

  static String of(ReportData fit) {
    GatePlots plots = new GatePlots(fit);
    String legend =
        "<p class=\"legend\"><span class=\"retained\"></span>Retained <span class=\"flagged\"></span>Flagged <span class=\"limit\"></span>Threshold</p>";
    boolean isCentred = fit.summary().get("options").get("center").isTrue();
    String norms =
        plots.histogram(
            NORM,
            "Size of each row",
            (isCentred
                    ? "The norm is a row's distance from the centre."
                    : "The norm is a row's length.")
                + STRETCHED);
    return !fit.overview().get("residual_axis").exists()
        ? legend + Html.grid(norms)
        : legend
            + Html.grid(
                norms,
                plots.histogram(
                    RESIDUAL,
                    "How badly each row fits",
                    "The residual is a row's distance from the pattern that most rows share."),
                plots.map());
  }

  private Stretch stretch(int figure) {
    return Stretch.of(fit.overview().get(figure == NORM ? "norm_axis" : "residual_axis"));
  }

  private Tree gate(int figure) {
    return fit.summary().get(figure == NORM ? "norm_gate" : "residual_gate");
  }

  /// The keys of those that flag a row by this figure alone.
  private List<String> thresholds(int figure) {
    return figure == NORM && gate(RESIDUAL).exists()
        ? List.of("outer_threshold", "outer_lower_threshold")
        : List.of("threshold", "lower_threshold");
  }

  /// Over all rows and the thresholds.
  private Axis axis(int figure) {
    double start = Stretch.BINS;
    double end = 0;
    for (long[] cell : cells) {
      start = Math.min(start, (double) cell[figure]);
      end = Math.max(end, (double) cell[figure] + 1);
    }
    for (String key : thresholds(figure)) {
      double position = stretch(figure).position(gate(figure).get(key).number());
      start = position >= 0 ? Math.min(start, Math.floor(position)) : start;
      end = position <= Stretch.BINS ? Math.max(end, Math.ceil(position)) : end;
    }
    double margin = Math.ceil(Math.max(0, end - start) / 25) + 1;
    return Axis.stretched(
        figure == NORM ? "Norm" : "Residual",
        stretch(figure),
        Math.min(start, end) - margin,
        end + margin);
  }

  private static int merged(Axis axis, int most) {
    return (int) Math.ceil((axis.end() - axis.start()) / most);
  }

  private String histogram(int figure, String title, String caption) {
    Axis axis = axis(figure);
    int width = merged(axis, MOST_BARS);
    long[][] counts = new long[Stretch.BINS / width + 1][2];
    long tallest = 0;
    for (long[] cell : cells) {
      long[] bar = counts[(int) cell[figure] / width];
      bar[0] += cell[2];
      bar[1] += cell[3];
      tallest = Math.max(tallest, Math.max(bar[0], bar[1]));
    }
    Plot plot = new Plot(axis, Axis.counts(tallest));
    for (int bar = 0; bar < counts.length; bar++) {
      // On a log scale counts cannot be stacked, so the lower one stands in front.
      int taller = counts[bar][0] >= counts[bar][1] ? 0 : 1;
      for (int kind : new int[] {taller, 1 - taller}) {
        if (counts[bar][kind] > 0) {
          plot.box(
              bar * width,
              (bar + 1) * width,
              -1,
              Math.log10((double) counts[bar][kind]),
              kind == 0 ? Plot.RETAINED : Plot.FLAGGED);
        }
      }
    }
    addThresholds(plot, figure, true);
    boolean hasOuter =
        figure == NORM
            && gate(RESIDUAL).exists()
            && gate(NORM).get("outer_threshold").number() > gate(NORM).get("threshold").number();
    return plot.figure(
        title,
        caption
            + (hasOuter
                ? " A row that fits badly counts as too large from "
                    + Wording.number(gate(NORM).get("threshold").number())
                    + "."
                : ""));
  }

  private void addThresholds(Plot plot, int figure, boolean isUpright) {
    for (String key : thresholds(figure)) {
      double limit = gate(figure).get(key).number();
      plot.threshold(stretch(figure).position(limit), isUpright, Wording.number(limit));
    }
  }

  private String map() {
    Axis across = axis(NORM);
    Axis up = axis(RESIDUAL);
    int width = merged(across, MOST_CELLS);
    int height = merged(up, MOST_CELLS);
    Map<Long, long[]> boxes = new TreeMap<>();
    long fullest = 2;
    for (long[] cell : cells) {
      long[] box =
          boxes.computeIfAbsent(
              cell[NORM] / width * Stretch.BINS + cell[RESIDUAL] / height, _ -> new long[2]);
      box[0] += cell[2];
      box[1] += cell[3];
      fullest = Math.max(fullest, box[0] + box[1]);
    }
    Plot plot = new Plot(across, up);
    for (Map.Entry<Long, long[]> box : boxes.entrySet()) {
      long left = box.getKey() / Stretch.BINS * width;
      long bottom = box.getKey() % Stretch.BINS * height;
      long[] rows = box.getValue();
      long shade =
          Math.max(
              rows[1] >= rows[0] ? 2 : 0,
              Math.round(3 * Math.log((double) (rows[0] + rows[1])) / Math.log((double) fullest)));
      plot.box(
          (double) left,
          (double) (left + width),
          (double) bottom,
          (double) (bottom + height),
          (rows[1] >= rows[0] ? Plot.FLAGGED : Plot.RETAINED) + " shade" + shade);
    }
    addThresholds(plot, NORM, true);
    addThresholds(plot, RESIDUAL, false);
    return plot.figure(
        "Fit against size",
        "Rows above the level line break the pattern. Rows far to the right are too large. A stronger colour means more rows.");
  }
}
