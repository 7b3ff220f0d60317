package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Verdicts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// Chooses the rows that a report shows: the worst ones, and a sample to plot.
final class Examples {
  private static final int WORST = 10;
  private static final int UNUSABLE = 3;
  private static final int POINTS = 600;
  private static final int LONGEST_ID = 200;

  /// Wide rows are sampled more thinly, since each is read whole.
  private static final long SAMPLED_VALUES = 1 << 22;

  private record Example(long row, double score, Map<String, @Nullable Object> summary) {}

  private final Fit fit;
  private final List<Example> worst = new ArrayList<>();
  private final List<Example> unusable = new ArrayList<>();
  private final SortedMap<Long, Boolean> sampled = new TreeMap<>();
  private final SplittableRandom random = new SplittableRandom(0);

  // For retained and for flagged rows: the mean gap between two samples, and the rows to the next.
  private final long[] gaps;
  private final long[] left = {1, 1};

  private double leastWorst = Double.NEGATIVE_INFINITY;

  Examples(Fit fit) {
    this.fit = fit;
    long points = Math.clamp(SAMPLED_VALUES / fit.model().columnCount(), 60, POINTS);
    gaps =
        new long[] {
          1 + (fit.rowCount() - fit.rowsFlagged()) / points, 1 + 4 * fit.rowsFlagged() / points
        };
  }

  /// Call in row order. `ids` has the cells of each id column.
  void add(long firstRow, Verdicts verdicts, List<List<@Nullable String>> ids) {
    byte[] flags = verdicts.flags();
    double[] norms = verdicts.norms();
    double[] scores = verdicts.scores();
    boolean onlyFlagged = fit.rowsFlagged() > 0;
    for (int i = 0; i < flags.length; i++) {
      int kind = flags[i] == 0 ? 0 : 1;
      if (Double.isNaN(norms[i])) {
        if (unusable.size() < UNUSABLE) {
          unusable.add(example(firstRow, i, verdicts, ids));
        }
        continue;
      }
      if (--left[kind] == 0) {
        // At random, since files are often periodic.
        left[kind] = random.nextLong(1, 2 * gaps[kind]);
        sampled.put(firstRow + i, kind == 1);
      }
      if (scores[i] > leastWorst && (kind == 1 || !onlyFlagged)) {
        addWorst(example(firstRow, i, verdicts, ids));
      }
    }
  }

  private void addWorst(Example example) {
    int place = worst.size();
    while (place > 0 && worst.get(place - 1).score < example.score) {
      place--;
    }
    worst.add(place, example);
    if (worst.size() > WORST) {
      worst.removeLast();
      leastWorst = worst.getLast().score;
    }
  }

  private static Example example(
      long firstRow, int i, Verdicts verdicts, List<List<@Nullable String>> ids) {
    List<String> cells = new ArrayList<>();
    for (List<@Nullable String> column : ids) {
      String cell = Objects.requireNonNullElse(column.get(i), "");
      cells.add(
          cell.codePointCount(0, cell.length()) > LONGEST_ID
              ? cell.substring(0, cell.offsetByCodePoints(0, LONGEST_ID))
              : cell);
    }
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("row", firstRow + i);
    summary.put("flags", verdicts.flags()[i] & 0xff);
    summary.put("score", verdicts.scores()[i]);
    summary.put("ids", cells);
    return new Example(firstRow + i, verdicts.scores()[i], summary);
  }

  /// Reads the chosen rows. Adds `worst` and `points` to `overview`, and returns the worst rows.
  List<double[]> finish(Map<String, @Nullable Object> overview) throws IOException {
    worst.addAll(unusable);
    List<Map<String, @Nullable Object>> summaries = new ArrayList<>();
    Map<Long, double[]> values = new LinkedHashMap<>();
    for (Example example : worst) {
      summaries.add(example.summary);
      values.put(example.row, new double[0]);
    }
    SortedSet<Long> numbers = new TreeSet<>(sampled.keySet());
    numbers.addAll(values.keySet());
    Explainer explainer = new Explainer(fit.model(), 2);
    List<List<Number>> points = new ArrayList<>();
    RowPicker.forEach(
        fit.rows(),
        numbers,
        (number, row) -> {
          if (values.containsKey(number)) {
            values.put(number, row.clone());
          }
          Boolean isFlagged = sampled.get(number);
          if (isFlagged != null) {
            double[] at = explainer.coordinates(row);
            points.add(List.<Number>of(number, isFlagged ? 1 : 0, at[0], at[at.length - 1]));
          }
        });
    overview.put("worst", summaries);
    overview.put("points", points);
    return new ArrayList<>(values.values());
  }
}
