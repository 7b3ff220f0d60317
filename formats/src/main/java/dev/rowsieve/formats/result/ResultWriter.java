package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.disk.Sync;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowAppender;
import dev.rowsieve.formats.io.RowChunks;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Writes the files of one result into a folder that has none.
final class ResultWriter {
  /// The first key of `summary.json`, by which a result is recognised.
  static final String VERSION_KEY = "format_version";

  private static final int VERSION = 1;
  private static final int CHUNK_ROWS = 1 << 15;

  private final Path folder;
  private final Fit fit;

  ResultWriter(Path folder, Fit fit) {
    this.folder = folder;
    this.fit = fit;
  }

  /// What the per-row files take, without the table of outliers.
  static long leastBytes(FitOptions options, long rowCount) {
    return rowCount * (1 + (options.method() == Method.SUBSPACE ? 3 : 2) * Double.BYTES);
  }

  /// Returns the text of `summary.json`, once every file is on the disk.
  String write(@Nullable Map<String, @Nullable Object> input, Resources resources)
      throws IOException {
    writeModel(fit.model());
    writeRows(resources);
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put(VERSION_KEY, VERSION);
    summary.put("input", input);
    summary.putAll(fit.summary());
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
    boolean hasResiduals = fit.options().method() == Method.SUBSPACE;
    try (NpyOutput flags = perRow(ResultFile.FLAGS, NumberType.UINT8);
        NpyOutput norms = perRow(ResultFile.NORMS, NumberType.FLOAT64);
        NpyOutput scores = perRow(ResultFile.SCORES, NumberType.FLOAT64);
        NpyOutput residuals =
            hasResiduals ? perRow(ResultFile.RESIDUALS, NumberType.FLOAT64) : null;
        OutputFile table = new OutputFile(ResultFile.OUTLIERS.in(folder))) {
      RowAppender outliers = RowAppender.after(OutlierTable.header(), table);
      Fold.Task<byte[]> writeChunk =
          (firstRow, count) -> {
            Verdicts verdicts = fit.verdicts(firstRow, count);
            flags.write(firstRow, verdicts.flags());
            norms.write(firstRow, verdicts.norms());
            scores.write(firstRow, verdicts.scores());
            if (residuals != null) {
              residuals.write(firstRow, verdicts.residuals());
            }
            return OutlierTable.lines(firstRow, verdicts);
          };
      new RowChunks("writing result", fit.rowCount(), CHUNK_ROWS, resources)
          .map(writeChunk, lines -> outliers.append(MemorySegment.ofArray(lines)));
    }
  }

  private NpyOutput perRow(ResultFile file, NumberType type) throws IOException {
    return new NpyOutput(file.in(folder), type, fit.rowCount());
  }
}
