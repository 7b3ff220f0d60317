package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Model;
import java.util.List;

/// What there is to tell of a fit. None of it grows with the rows.
///
/// @param summary as `summary.json`
/// @param overview as `overview.json`
/// @param worstRows the values of the rows that the overview lists under `worst`
public record ReportData(Tree summary, Tree overview, Model model, List<double[]> worstRows) {}
