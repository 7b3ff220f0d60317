package dev.rowsieve.formats.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.engine.model.ApplyMemory;
import dev.rowsieve.formats.output.NewFile;
import dev.rowsieve.formats.output.OutputPaths;
import dev.rowsieve.formats.result.ReportData;
import dev.rowsieve.formats.result.ResultFile;
import dev.rowsieve.formats.result.StoredFit;
import dev.rowsieve.formats.summary.ImageShape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The workflow of `report`, which makes the page of a result again from its folder alone.
public final class ReportRun {
  /// The worst rows, what the model makes of them, their pictures and the columns' names.
  private static final int PAGE_LINES = 60;

  private static final long PAGE_BYTES = 8 * MemoryNeed.MEBIBYTE;

  private ReportRun() {}

  /// Replaces `report.html`, or writes the page to `other`, and returns the page's path.
  ///
  /// @param shape the shape that `page` draws rows in, if it is not the stored one
  public static Path run(
      Path folder,
      @Nullable ImageShape shape,
      Function<ReportData, String> page,
      @Nullable Path other,
      boolean replace,
      Resources resources) {
    StoredFit fit = StoredFit.open(folder, resources);
    Resources _ =
        ApplyMemory.of(fit.model())
            .holding("reporting on", PAGE_LINES)
            .plus(PAGE_BYTES, 0)
            .within(resources);
    if (shape != null) {
      shape.require(fit.model().columnCount());
    }
    byte[] bytes = page.apply(fit.reportData()).getBytes(UTF_8);
    Path path = other == null ? ResultFile.REPORT.in(folder) : other;
    try (NewFile file = NewFile.of(path, fit.files())) {
      OutputPaths.requireFree(path, replace || other == null);
      file.create().write(0, bytes);
      file.sync();
      file.publish();
      return path;
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }
}
