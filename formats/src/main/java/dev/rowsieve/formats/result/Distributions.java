package dev.rowsieve.formats.result;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Verdicts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// Counts the rows by norm and residual, by score, and by their place in the input.
final class Distributions {
  private static final int STRETCHES = 120;

  /// The share in a shorter stretch is mostly chance.
  private static final int LEAST_STRETCH = 25;

  private final Stretch norms;
  private final @Nullable Stretch residuals;
  private final double threshold;
  private final double[] scoreEdges;
  private final long rowCount;
  private final List<Tree> shards;

  /// By norm bin, residual bin, and whether flagged.
  private final long[] cells = new long[2 * Stretch.BINS * Stretch.BINS];

  private final long[] scores;
  private final long[] flaggedScores;
  private final long stretchRows;
  private final long[] flaggedByStretch;
  private final long[] flaggedByShard;
  private int shard = -1;
  private long shardEnd;

  /// `first` stands in for the gate of a method that has none.
  Distributions(Tree summary, Verdicts first) {
    Tree normGate = summary.get("norm_gate");
    Tree residualGate = summary.get("residual_gate");
    norms = normGate.exists() ? Stretch.of(normGate) : byQuartiles(first.norms());
    residuals = residualGate.exists() ? Stretch.of(residualGate) : null;
    threshold = threshold(summary);
    scoreEdges = scoreEdges(threshold);
    scores = new long[scoreEdges.length + 1];
    flaggedScores = new long[scores.length];
    rowCount = summary.get("rows").count();
    stretchRows =
        Math.max(Math.ceilDiv(rowCount, STRETCHES), Math.min(LEAST_STRETCH, rowCount / 10));
    flaggedByStretch = new long[(int) Math.ceilDiv(rowCount, stretchRows)];
    shards = summary.get("input").get("shards").items();
    flaggedByShard = new long[shards.size()];
  }

  /// The score above which rows are flagged, as far as one number says it; NaN if none is.
  private static double threshold(Tree summary) {
    for (Tree score :
        List.of(
            summary.get("diagnostics").get("drop_score"),
            summary.get("residual_gate").get("threshold_score"))) {
      if (Double.isFinite(score.number())) {
        return score.number();
      }
    }
    Tree gate = summary.get("norm_gate");
    return (gate.get("threshold").number() - gate.get("median").number())
        / gate.get("spread").number();
  }

  private static double[] scoreEdges(double threshold) {
    double cut = Double.isFinite(threshold) ? threshold : 4;
    TreeSet<Double> edges = new TreeSet<>(List.of(cut, cut + Math.abs(cut)));
    for (double edge : new double[] {0, 1, 2, 3, 30, 100, 1000}) {
      if (edge < cut - 0.3 || edge > 3 * Math.abs(cut)) {
        edges.add(edge);
      }
    }
    double[] sorted = new double[edges.size()];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = requireNonNull(edges.pollFirst());
    }
    return sorted;
  }

  private static Stretch byQuartiles(double[] figures) {
    double[] sorted = Arrays.stream(figures).filter(Double::isFinite).sorted().toArray();
    int count = sorted.length;
    return count == 0
        ? Stretch.of(0, 1)
        : Stretch.of(sorted[count / 2], (sorted[3 * count / 4] - sorted[count / 4]) / 1.349);
  }

  /// The part of the work that any thread can do: each row's cell and score bin, or -1.
  int[] place(Verdicts verdicts) {
    byte[] flags = verdicts.flags();
    double[] rowNorms = verdicts.norms();
    double[] rowResiduals = verdicts.residuals();
    double[] rowScores = verdicts.scores();
    int[] places = new int[flags.length];
    for (int row = 0; row < places.length; row++) {
      int cell =
          norms.bin(rowNorms[row]) * Stretch.BINS
              + (residuals == null ? 0 : residuals.bin(rowResiduals[row]));
      int scoreBin = 0;
      for (double edge : scoreEdges) {
        scoreBin += Stretch.oneIfBelow(edge, rowScores[row]);
      }
      places[row] =
          Double.isNaN(rowNorms[row])
              ? -1
              : (2 * cell + (flags[row] == 0 ? 0 : 1)) << Byte.SIZE | scoreBin;
    }
    return places;
  }

  /// Call in row order.
  void add(long firstRow, byte[] flags, int[] places) {
    for (int row = 0; row < places.length; row++) {
      if (places[row] >= 0) {
        cells[places[row] >> Byte.SIZE]++;
        scores[places[row] & 0xff]++;
        flaggedScores[places[row] & 0xff] += flags[row] == 0 ? 0 : 1;
      }
      if (flags[row] != 0) {
        countFlagged(firstRow + row);
      }
    }
  }

  private void countFlagged(long row) {
    flaggedByStretch[(int) (row / stretchRows)]++;
    while (row >= shardEnd && shard + 1 < shards.size()) {
      shardEnd += shards.get(++shard).get("rows").count();
    }
    if (shard >= 0) {
      flaggedByShard[shard]++;
    }
  }

  /// Under the keys of `overview.json`.
  Map<String, @Nullable Object> summary() {
    List<List<Long>> filled = new ArrayList<>();
    for (int cell = 0; cell < cells.length / 2; cell++) {
      if (cells[2 * cell] + cells[2 * cell + 1] > 0) {
        filled.add(
            List.of(
                (long) (cell / Stretch.BINS),
                (long) (cell % Stretch.BINS),
                cells[2 * cell],
                cells[2 * cell + 1]));
      }
    }
    List<Double> edges = new ArrayList<>();
    for (double edge : scoreEdges) {
      edges.add(edge);
    }
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("norm_axis", axis(norms));
    summary.put("residual_axis", residuals == null ? null : axis(residuals));
    summary.put("cells", filled);
    summary.put(
        "scores",
        new TreeMap<>(
            Map.of(
                "threshold",
                threshold,
                "edges",
                edges,
                "rows",
                boxed(scores),
                "flagged",
                boxed(flaggedScores))));
    summary.put(
        "stretches",
        new TreeMap<>(Map.of("rows", stretchRows, "flagged", boxed(flaggedByStretch))));
    return summary;
  }

  private static Map<String, Double> axis(Stretch stretch) {
    return new TreeMap<>(Map.of("median", stretch.median(), "spread", stretch.spread()));
  }

  private static List<Long> boxed(long[] counts) {
    List<Long> list = new ArrayList<>();
    for (long count : counts) {
      list.add(count);
    }
    return list;
  }

  List<Long> flaggedByShard() {
    return boxed(flaggedByShard);
  }
}
