package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.detect.Figure;
import dev.rowsieve.engine.model.RowApplier;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.formats.summary.OutputSummary;
import java.util.List;

/// What a result stores of each row, and how.
///
/// @param whiten whether the coordinates are whitened
public record RowOutput(RowFormat format, boolean coordinates, boolean whiten) {
  public static final RowOutput DEFAULTS = new RowOutput(RowFormat.NPY, false, false);

  /// Returns the size of one row in the per-row files, without ids and the table of outliers.
  public long bytesPerRow(List<Figure> figures, int rank) {
    return 1 + (long) Double.BYTES * (1 + figures.size() + (coordinates ? rank : 0));
  }

  /// Returns the number of coordinates that are written for each row.
  public int rank(Model model) {
    return coordinates ? model.rank() : 0;
  }

  public RowApplier.Request request(boolean verdicts, RowApplier.RowValues values) {
    return new RowApplier.Request(verdicts, coordinates, whiten, values);
  }

  public OutputSummary summary() {
    return new OutputSummary(coordinates, Documents.name(format), whiten);
  }
}
