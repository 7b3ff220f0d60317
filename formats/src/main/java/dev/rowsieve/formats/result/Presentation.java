package dev.rowsieve.formats.result;

import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// What a command adds to the result of a fit.
///
/// @param notes further keys of the summary
/// @param page makes `report.html`; null for none
public record Presentation(
    Map<String, @Nullable Object> notes, @Nullable Function<ReportData, String> page) {
  public static final Presentation NONE = new Presentation(Map.of(), null);
}
