package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.disk.Sync;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.io.RowChunks;
import dev.rowsieve.formats.npy.NpyOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Writes the files of one result into a folder that has none.
final class ResultWriter {
  /// The first key of `summary.json`, by which a result is recognised.
  static final String VERSION_KEY = "format_version";

  private static final int VERSION = 1;

  private final Path folder;
  private final Fit fit;
  private final RowFormat format;
  private final @Nullable Input input;

  /// `input` is null if the rows are a host's own.
  ResultWriter(Path folder, Fit fit, RowFormat format, @Nullable Input input) {
    this.format = format;
    this.input = input;
    this.folder = folder;
    this.fit = fit;
  }

  /// What the per-row files take, without the table of outliers.
  static long leastBytes(FitOptions options, long rowCount) {
    return rowCount * (1 + (options.method() == Method.SUBSPACE ? 3 : 2) * Double.BYTES);
  }

  /// Returns the text of `summary.json`, once every file is on the disk.
  String write(@Nullable Map<String, @Nullable Object> description, Resources resources)
      throws IOException {
    writeModel(fit.model());
    writeRows(resources);
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put(VERSION_KEY, VERSION);
    summary.put("input", description);
    summary.putAll(fit.summary());
    List<String> warnings = new ArrayList<>(input == null ? List.of() : input.warnings());
    warnings.addAll(fit.warnings());
    summary.put("warnings", warnings);
    String text = Json.text(summary);
    Files.writeString(ResultFile.SUMMARY.in(folder), text);
    for (ResultFile file : ResultFile.values()) {
      if (Files.exists(file.in(folder))) {
        Sync.file(file.in(folder));
      }
    }
    return text;
  }

  private void writeModel(Model model) throws IOException {
    double[][] components = new double[model.rank()][];
    for (int i = 0; i < components.length; i++) {
      components[i] = model.component(i);
    }
    NpyOutput.save(ResultFile.COMPONENTS.in(folder), components, model.columnCount());
    NpyOutput.save(ResultFile.SINGULAR_VALUES.in(folder), model.singularValues());
    NpyOutput.save(ResultFile.MEAN.in(folder), model.mean());
    NpyOutput.save(ResultFile.SCALE.in(folder), model.scale());
    try (OutputStream out = Files.newOutputStream(ResultFile.MODEL.in(folder))) {
      model.writeTo(out);
    }
  }

  private void writeRows(Resources resources) throws IOException {
    try (RowFiles files =
        new RowFiles(
            fit.options().method() == Method.SUBSPACE, input == null ? null : input.ids())) {
      files.create(folder, format, fit.rowCount());
      new RowChunks("writing result", fit.rowCount(), RowFiles.CHUNK_ROWS, resources)
          .map(
              (firstRow, count) -> files.begin(firstRow, fit.verdicts(firstRow, count)),
              files::end);
      files.finish();
    }
  }
}
