package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.formats.input.Input;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Counts the verdicts on new rows, and tells of them under the keys of `summary.json`.
final class ApplySummary {
  /// So many times the fit's share of flagged rows, and five points more, suggest other data.
  private static final double DRIFT = 2;

  private static final double LEAST_DRIFT = 0.05;
  private static final int LEAST_ROWS_FOR_DRIFT = 50;

  private final StoredFit fit;
  private final Input input;
  private final long[] rowsByFlags = new long[1 << Byte.SIZE];
  private final long start = System.nanoTime();

  ApplySummary(StoredFit fit, Input input) {
    this.fit = fit;
    this.input = input;
  }

  void count(byte[] flagsOfRows) {
    for (byte flags : flagsOfRows) {
      rowsByFlags[flags & 0xff]++;
    }
  }

  Map<String, @Nullable Object> entries() {
    long rowCount = Arrays.stream(rowsByFlags).sum();
    long flagged = rowCount - rowsByFlags[0];
    Map<String, Long> byReason = new LinkedHashMap<>();
    for (Reason reason : Reason.values()) {
      byReason.put(
          reason.name().toLowerCase(Locale.ROOT),
          IntStream.range(0, rowsByFlags.length)
              .filter(flags -> (flags & reason.bit()) != 0)
              .mapToLong(flags -> rowsByFlags[flags])
              .sum());
    }
    Map<String, @Nullable Object> summary = ResultWriter.newSummary(input.summary());
    summary.put("model", fit.folder().toString());
    summary.put("rows", rowCount);
    summary.put("columns", fit.model().columnCount());
    summary.put("rank", fit.model().rank());
    summary.put("rows_flagged", flagged);
    summary.put("flagged_by_reason", byReason);
    summary.put("passes", 1);
    summary.put("bytes_read", input.bytes());
    summary.put("kernels", Kernels.best(fit.model().precision()).description());
    for (String key :
        List.of(
            "method",
            "sketch",
            "norm_gate",
            "residual_gate",
            "explained_variance_ratio",
            "options")) {
      summary.put(key, fit.summary().get(key).value());
    }
    summary.put("warnings", warnings(rowCount, flagged));
    summary.put("timings", Map.of("pass_one", (double) (System.nanoTime() - start) / 1e9));
    return summary;
  }

  private List<String> warnings(long rowCount, long flagged) {
    List<String> warnings = new ArrayList<>(input.warnings());
    double usual = fit.summary().get("rows_flagged").number() / fit.summary().get("rows").number();
    double share = (double) flagged / (double) rowCount;
    if (rowCount >= LEAST_ROWS_FOR_DRIFT && share > DRIFT * usual + LEAST_DRIFT) {
      warnings.add(
          Math.round(100 * share)
              + "% of the rows were flagged, against "
              + Math.round(100 * usual)
              + "% in the fit. Check their units and columns, and fit again if the data has moved."
              + (input.description().format().equals("raw")
                  ? " Raw rows were taken to hold "
                      + fit.model().columnCount()
                      + " values, as the model's do."
                  : ""));
    }
    return warnings;
  }
}
