package dev.rowsieve.engine.detect.review;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.detect.FlagCounts;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.model.FittedModel;
import dev.rowsieve.engine.sketch.RandomStream;
import dev.rowsieve.engine.summary.FlaggedGroup;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A second look at a fit's verdicts, which tells how far to trust them. It changes none.
///
/// @param sensitivity for each kind of fault, the share that the gate would catch. Empty without a
///   gate, or if no sampled row is retained
/// @param populations null unless the retained rows split in two
public record Review(
    Map<String, Double> sensitivity, List<FlaggedGroup> groups, @Nullable Populations populations) {
  /// Values of sampled rows that are held, unless that makes fewer than `LEAST_ROWS`.
  private static final int VALUES = 1 << 18;

  private static final int LEAST_ROWS = 16;

  public static Review of(
      Workers workers,
      Site site,
      RowSource sample,
      FittedModel model,
      FlagCounts counts,
      FitOptions options)
      throws IOException {
    if (options.method() == Method.NONE) {
      return new Review(Map.of(), List.of(), null);
    }
    Populations populations = Populations.of(counts.retainedResiduals());
    try (RowJudge judge = model.newJudge()) {
      double[][] retained = retained(workers, sample, judge);
      if (retained.length == 0) {
        return new Review(Map.of(), List.of(), populations);
      }
      SelfCheck check = new SelfCheck(retained, RandomStream.SELF_CHECK.from(options.seed()));
      return new Review(
          check.sensitivity(judge),
          new Groups(model.scoring(), counts, retained, check.mean()).find(workers, site, judge),
          populations);
    }
  }

  /// Rows from all over the sample that the gate passes.
  private static double[][] retained(Workers workers, RowSource sample, RowJudge judge)
      throws IOException {
    int size = (int) sample.rowCount();
    int batch = Math.max(LEAST_ROWS, VALUES / sample.columnCount());
    int stride = Math.ceilDiv(size, batch);
    double[][] retained = new double[Math.min(size, batch)][];
    int found = 0;
    // Where few rows are retained, one batch does not hold enough.
    for (int start = 0; start < stride && 2 * found < retained.length; start++) {
      long[] numbers = new long[Math.ceilDiv(size - start, stride)];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = start + (long) i * stride;
      }
      double[][] rows = Shard.of(sample, null).fetch(workers, numbers);
      byte[] flags = judge.judge(rows).flags();
      for (int i = 0; i < rows.length && found < retained.length; i++) {
        if (flags[i] == 0) {
          retained[found++] = rows[i];
        }
      }
    }
    return Arrays.copyOf(retained, found);
  }
}
