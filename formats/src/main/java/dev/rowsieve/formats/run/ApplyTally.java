package dev.rowsieve.formats.run;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.engine.summary.FlaggedRows;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.result.StoredFit;
import dev.rowsieve.formats.summary.ApplySummary;
import dev.rowsieve.formats.summary.CellSummary;
import dev.rowsieve.formats.summary.OutputSummary;
import dev.rowsieve.formats.summary.ResultSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Counts the verdicts on new rows, and makes their [ApplySummary].
final class ApplyTally {
  /// A share of flagged rows above `DRIFT` times the fit's, plus `LEAST_DRIFT`, earns a warning.
  private static final double DRIFT = 2;

  private static final double LEAST_DRIFT = 0.05;
  private static final int LEAST_ROWS_FOR_DRIFT = 50;

  private final long[] rowsByFlags = new long[1 << Byte.SIZE];
  private Optional<CellSummary> cells = Optional.empty();
  private final long start = System.nanoTime();

  void count(byte[] flagsOfRows) {
    for (byte flags : flagsOfRows) {
      rowsByFlags[flags & 0xff]++;
    }
  }

  void add(CellSummary found) {
    cells = Optional.of(found);
  }

  /// `output` is null if no result folder is written.
  ApplySummary summary(StoredFit fit, Input input, @Nullable OutputSummary output) {
    long rowCount = Arrays.stream(rowsByFlags).sum();
    long flagged = rowCount - rowsByFlags[0];
    FitSummary.FitDetails details = fit.summary().fit().details();
    Map<String, @Nullable Object> options = new LinkedHashMap<>(details.options());
    options.put("missing", Documents.name(fit.missing()));
    return new ApplySummary(
        ResultSummary.VERSION,
        input.summary(),
        fit.folder().toString(),
        rowCount,
        fit.model().columnCount(),
        fit.model().rank(),
        FlaggedRows.of(flagged, this::rowsWith),
        cells,
        1,
        input.bytes(),
        Kernels.best(fit.model().precision()).description(),
        fit.summary().fit().method(),
        details.sketch(),
        details.normGate(),
        details.residualGate(),
        details.scoreThreshold(),
        details.explainedVarianceRatio(),
        options,
        warnings(fit, input, rowCount, flagged),
        Map.of("pass_one", (double) (System.nanoTime() - start) / 1e9),
        output);
  }

  private long rowsWith(Reason reason) {
    long count = 0;
    for (int flags = 0; flags < rowsByFlags.length; flags++) {
      count += (flags & reason.bit()) == 0 ? 0 : rowsByFlags[flags];
    }
    return count;
  }

  private List<String> warnings(StoredFit fit, Input input, long rowCount, long flagged) {
    List<String> warnings = new ArrayList<>(input.warnings());
    FitSummary fitted = fit.summary().fit();
    double usual = (double) fitted.flagged().rowsFlagged() / (double) fitted.rows();
    double share = (double) flagged / (double) rowCount;
    long incomplete = rowsWith(Reason.MISSING) + rowsWith(Reason.NON_FINITE);
    if (fit.missing() == Missing.FLAG
        && share > LEAST_DRIFT
        && rowCount >= LEAST_ROWS_FOR_DRIFT
        && 2 * incomplete > flagged) {
      warnings.add(
          Math.round(100.0 * (double) incomplete / (double) rowCount)
              + OptionNames.spell(
                  "% of the rows were flagged for gaps. Pass `missing model` to judge each row on the cells that it has."));
    } else if (rowCount >= LEAST_ROWS_FOR_DRIFT && share > DRIFT * usual + LEAST_DRIFT) {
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
    return List.copyOf(warnings);
  }
}
