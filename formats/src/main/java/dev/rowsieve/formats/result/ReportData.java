package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.summary.FitSummary;
import dev.rowsieve.formats.overview.Overview;
import dev.rowsieve.formats.summary.ResultSummary;
import java.util.List;

/// All that the report and the terminal show of a fit. None of it grows with the number of rows.
///
/// @param worstRows the values of the rows that the overview lists under `worst`
public record ReportData(
    ResultSummary summary, Overview overview, Model model, List<double[]> worstRows) {
  /// The name, among the summary's timings, of the step that makes the overview and the page.
  public static final String STEP = "report";

  public FitSummary fit() {
    return summary.fit();
  }

  public long rowsFlagged() {
    return fit().flagged().rowsFlagged();
  }
}
