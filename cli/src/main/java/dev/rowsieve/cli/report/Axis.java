package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.formats.overview.StretchedAxis;
import java.util.ArrayList;
import java.util.List;

/// A range of positions, and the labels along it.
record Axis(String label, double start, double end, List<Tick> ticks) {
  private static final int TICKS = 5;

  record Tick(double position, String text) {}

  /// Returns how far along the axis a position lies, clamped to the range from 0 to 1.
  double share(double position) {
    return Double.isNaN(position) ? 0 : Math.clamp((position - start) / (end - start), 0, 1);
  }

  /// Makes a linear axis with ticks at round numbers, which are at least `leastStep` apart.
  static Axis linear(String label, double least, double greatest, double leastStep) {
    boolean isRange = greatest > least && Double.isFinite(greatest - least);
    double start = isRange ? least : Double.isFinite(least) ? least - 1 : 0;
    double end = isRange ? greatest : start + Math.max(2, Math.abs(start));
    double rough = Math.max((end - start) / TICKS, leastStep);
    double power = powerBelow(rough);
    double step =
        power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    List<Tick> ticks = new ArrayList<>();
    for (double count = Math.ceil(start / step);
        count * step <= end && ticks.size() <= TICKS;
        count++) {
      ticks.add(new Tick(count * step, brief(count * step)));
    }
    return new Axis(label, start, end, ticks);
  }

  /// Makes an axis for counts, whose position is their common logarithm. A single row still shows.
  static Axis counts(long greatest) {
    double end = Math.log10((double) Math.max(10, greatest)) * 1.08;
    List<Tick> ticks = new ArrayList<>();
    for (int power = 0; power <= end; power += end > TICKS + 1 ? 2 : 1) {
      ticks.add(new Tick(power, brief(Math.pow(10, power))));
    }
    return new Axis("Rows (log scale)", -0.3, end, ticks);
  }

  /// Makes an axis from one bin to another, with ticks at the roundest figures that keep them
  /// evenly spaced.
  static Axis stretched(String label, StretchedAxis stretch, double start, double end) {
    List<Tick> ticks = new ArrayList<>();
    double gap = (end - start) / TICKS;
    for (int i = 0; i < TICKS; i++) {
      double position = start + (i + 0.5) * gap;
      double figure = stretch.figureAt(position);
      double step = 100 * powerBelow(Math.max(Math.abs(figure), stretch.spread()));
      double round = figure;
      for (int digits = 0; digits < 24; digits++) {
        round = Math.rint(figure / step) * step;
        if (Math.abs(stretch.position(round) - position) < gap / 5) {
          break;
        }
        step /= digits % 2 == 0 ? 2 : 5;
      }
      if (round >= 0 && (ticks.isEmpty() || !ticks.getLast().text.equals(brief(round)))) {
        ticks.add(new Tick(stretch.position(round), brief(round)));
      }
    }
    return new Axis(label, start, end, ticks);
  }

  private static double powerBelow(double value) {
    return Math.pow(10, Math.floor(Math.log10(value)));
  }

  /// Abbreviates a number, as in `2.5M`.
  private static String brief(double value) {
    int thousands =
        Math.abs(value) < 1e4 || Math.abs(value) >= 1e15
            ? 0
            : (int) (Math.log10(Math.abs(value)) / 3 + 1e-9);
    return Wording.number(value / Math.pow(1000, thousands))
        + " kMGT".substring(thousands, thousands + 1).strip();
  }
}
