package dev.rowsieve.formats.result;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/// What a result stores of each row, and how.
///
/// @param whiten whether the coordinates are whitened
public record RowOutput(RowFormat format, boolean coordinates, boolean whiten) {
  public static final RowOutput DEFAULTS = new RowOutput(RowFormat.NPY, false, false);

  /// What the per-row files take, without ids and the table of outliers.
  long bytesPerRow(boolean hasResiduals, int rank) {
    return 1 + (long) Double.BYTES * ((hasResiduals ? 3 : 2) + (coordinates ? rank : 0));
  }

  Map<String, Object> summary() {
    return new TreeMap<>(
        Map.of(
            "format",
            format.name().toLowerCase(Locale.ROOT),
            "coordinates",
            coordinates,
            "whiten",
            whiten));
  }
}
