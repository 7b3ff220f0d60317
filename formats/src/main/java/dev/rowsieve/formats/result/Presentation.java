package dev.rowsieve.formats.result;

import dev.rowsieve.formats.summary.ResultSummary;
import java.util.function.Function;

/// What the command line adds to the result of a fit.
///
/// @param page makes the text of `report.html`
public record Presentation(
    ResultSummary.Invocation invocation, Function<ReportData, String> page) {}
