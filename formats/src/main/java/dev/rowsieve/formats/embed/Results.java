package dev.rowsieve.formats.embed;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.result.Destination;
import dev.rowsieve.formats.result.ResultFolder;
import dev.rowsieve.formats.result.RowOutput;
import dev.rowsieve.formats.result.StoredFit;
import java.nio.file.Path;

/// Saves and loads result folders, as the `rowsieve` command writes them.
public final class Results {
  private Results() {}

  /// Writes the model, the per-row figures and the summary. They are synced, and `summary.json`
  /// appears last.
  ///
  /// @param force whether an earlier result in `folder` may be replaced
  /// @throws dev.rowsieve.engine.RowsieveException if anything would be lost, or the disk is full
  public static void save(Fit fit, Path folder, boolean force, Resources resources) {
    try (ResultFolder result =
        ResultFolder.claim(new Destination(folder, null, RowOutput.DEFAULTS, force, false), null)) {
      result.prepare(fit.options(), fit.rowCount());
      result.publish(fit, null, resources);
    }
  }

  /// Reads the model in a result folder.
  ///
  /// @throws dev.rowsieve.engine.RowsieveException if the result is incomplete, damaged, or from a
  ///   newer release
  public static Model load(Path folder) {
    return StoredFit.open(folder).model();
  }
}
