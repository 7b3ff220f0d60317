package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.model.Examined;
import dev.rowsieve.engine.model.Examiner;
import dev.rowsieve.engine.model.ExaminerTasks;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.npy.NpyOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Writes the files of a fit into a folder that has none.
final class ResultWriter {
  /// The first key of `summary.json`, by which a result is recognised.
  static final String VERSION_KEY = "format_version";

  static final int VERSION = 1;

  /// Some rows, and their places among the [Distributions].
  @SuppressWarnings("ArrayRecordComponent")
  private record Placed(RowFiles.Chunk chunk, int[] places) {}

  private final Path folder;
  private final Fit fit;
  private final Destination destination;
  private final @Nullable Input input;

  /// `input` is null if the rows are a host's own.
  ResultWriter(Path folder, Fit fit, Destination destination, @Nullable Input input) {
    this.folder = folder;
    this.fit = fit;
    this.destination = destination;
    this.input = input;
  }

  /// The start of every summary.
  static Map<String, @Nullable Object> newSummary(@Nullable Map<String, @Nullable Object> input) {
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put(VERSION_KEY, VERSION);
    summary.put("input", input);
    return summary;
  }

  ReportData write(
      @Nullable Map<String, @Nullable Object> description,
      Presentation presentation,
      Resources resources)
      throws IOException {
    Map<String, @Nullable Object> summary = summary(description);
    Model model = fit.model();
    RowOutput output = destination.rows();
    Faults.requireSpace(
        folder,
        fit.rowCount() * output.bytesPerRow(hasResiduals(), model.rank()),
        "the result's files");
    writeModel(model, folder);
    Distributions counts =
        new Distributions(
            new Tree(summary), fit.verdicts(0, (int) Math.min(fit.rowCount(), 1 << 12)));
    Examples examples = new Examples(fit);
    writeRows(counts, examples, resources);

    long start = System.nanoTime();
    Map<String, @Nullable Object> overview = counts.summary();
    List<double[]> worstRows = examples.finish(overview);
    Files.writeString(ResultFile.OVERVIEW.in(folder), Json.text(overview));
    NpyOutput.save(
        ResultFile.WORST_ROWS.in(folder), worstRows.toArray(new double[0][]), model.columnCount());
    summary.put("flagged_by_shard", counts.flaggedByShard());
    summary.putAll(presentation.notes());
    summary.put(Seal.KEY, Seal.of(folder, Seal.MODEL, Seal.OVERVIEW));
    ReportData findings = new ReportData(new Tree(summary), new Tree(overview), model, worstRows);
    if (presentation.page() != null) {
      Files.write(
          ResultFile.REPORT.in(folder), presentation.page().apply(findings).getBytes(UTF_8));
    }
    Map<Object, Object> timings =
        new LinkedHashMap<>((Map<?, ?>) requireNonNull(summary.get("timings")));
    timings.put("report", (double) (System.nanoTime() - start) / 1e9);
    summary.put("timings", timings);
    Files.writeString(ResultFile.SUMMARY.in(folder), Json.text(summary));
    return findings;
  }

  private Map<String, @Nullable Object> summary(
      @Nullable Map<String, @Nullable Object> description) {
    Map<String, @Nullable Object> summary = newSummary(description);
    summary.putAll(fit.summary());
    if (!new Tree(summary).get("run").get("spill").exists()) {
      summary.put(
          "passes",
          fit.passes()
              + (destination.rows().coordinates() ? 1 : 0)
              + (destination.keep() == null ? 0 : 1));
    }
    List<String> warnings = new ArrayList<>(input == null ? List.of() : input.warnings());
    warnings.addAll(fit.warnings());
    summary.put("warnings", warnings);
    summary.put("output", destination.rows().summary());
    return summary;
  }

  private boolean hasResiduals() {
    return fit.options().method() == Method.SUBSPACE;
  }

  static void writeModel(Model model, Path folder) throws IOException {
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

  private void writeRows(Distributions counts, Examples examples, Resources resources)
      throws IOException {
    RowOutput output = destination.rows();
    Examiner.Wanted wanted =
        new Examiner.Wanted(false, output.coordinates(), output.whiten(), Examiner.Rows.NONE);
    try (RowFiles files =
        new RowFiles(
            hasResiduals(), output.coordinates() ? fit.model().rank() : 0, new IdColumns(input))) {
      files.create(folder, output.format());
      Fold.Tasks<Placed> tasks =
          arena -> {
            Fold.Task<Examined> rows =
                output.coordinates()
                    ? ExaminerTasks.of(fit.model(), fit.rows(), wanted, arena)
                    : (firstRow, count) ->
                        new Examined(firstRow, count, null, new double[0], MemorySegment.NULL);
            return rows.then(
                found -> {
                  Verdicts verdicts = fit.verdicts(found.firstRow(), found.count());
                  return new Placed(files.begin(found.with(verdicts)), counts.place(verdicts));
                });
          };
      Fold.Sink<Placed> sink =
          placed -> {
            Examined rows = placed.chunk.rows();
            examples.add(rows.firstRow(), rows.judged(), files.end(placed.chunk));
            counts.add(rows.firstRow(), rows.judged().flags(), placed.places);
          };
      new Workers(resources)
          .reporting("writing result")
          .fold(fit.rowCount(), ExaminerTasks.chunkRows(fit.model(), wanted), Fold.of(tasks, sink));
      files.finish();
    }
  }
}
