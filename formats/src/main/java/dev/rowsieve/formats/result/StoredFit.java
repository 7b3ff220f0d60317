package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.detect.Figure;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.engine.model.ApplyMemory;
import dev.rowsieve.engine.model.FittedModel;
import dev.rowsieve.engine.model.RowApplier.Request;
import dev.rowsieve.engine.model.RowApplier.RowValues;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.IoMode;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.ReadingMemory;
import dev.rowsieve.formats.npy.NpyFormat;
import dev.rowsieve.formats.overview.Overview;
import dev.rowsieve.formats.overview.RowPicker;
import dev.rowsieve.formats.summary.Json;
import dev.rowsieve.formats.summary.MatrixSummary;
import dev.rowsieve.formats.summary.ResultSummary;
import dev.rowsieve.formats.summary.TextLayout;
import dev.rowsieve.formats.table.ModelColumns;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The result folder of a fit, opened and checked. Its summary has the stored format version.
public record StoredFit(Path folder, ResultSummary summary, Model model) {
  /// Up to this size a model is read whatever the budget, so that a refusal can be exact.
  private static final long SMALL_MODEL_BYTES = 32 * MemoryNeed.MEBIBYTE;

  private static final Request EVERYTHING = new Request(true, true, false, RowValues.RECONSTRUCTED);

  /// Throws, naming the file, if the result is incomplete, damaged or from a newer release.
  public static StoredFit open(Path folder) {
    return open(folder, Resources.defaults());
  }

  /// The same, but a model that `resources` cannot even hold is refused before it is read.
  public static StoredFit open(Path folder, Resources resources) {
    Path summaryFile = ResultFile.SUMMARY.in(folder);
    if (Files.isRegularFile(folder)) {
      throw refusal(
          folder, "this is a file, where a fit's result folder is wanted. Name that folder first.");
    } else if (!Files.isRegularFile(summaryFile)) {
      throw refusal(
          folder,
          "there is no summary.json, so this is no complete result. Name the folder that a fit wrote, or finish the fit.");
    }
    Map<String, @Nullable Object> document = Json.read(summaryFile);
    ResultSummary.SummaryKind kind = Documents.read(ResultSummary.SummaryKind.class, document);
    long version = kind.formatVersion();
    if (version > ResultSummary.VERSION) {
      throw refusal(
          summaryFile,
          "the result has format version "
              + version
              + ", and this release reads up to "
              + ResultSummary.VERSION
              + ". Upgrade rowsieve.");
    }
    if (kind.model().isPresent()) {
      throw refusal(
          folder,
          "this is the result of apply, which holds no model. Name the folder that the fit wrote.");
    }
    if (version < 1 || kind.checksums().files().isEmpty()) {
      throw FileChecksums.damaged(summaryFile, "is damaged, or is not the summary of a fit");
    }
    ResultSummary summary;
    try {
      summary = Documents.read(ResultSummary.class, document);

    } catch (IllegalArgumentException e) {
      throw FileChecksums.damaged(summaryFile, "is damaged: " + e.getMessage());
    }
    FileChecksums.require(folder, summary.checksums(), FileChecksums.MODEL);
    Path file = ResultFile.MODEL.in(folder);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      requireRoom(summary, Files.size(file), resources);
      return new StoredFit(folder, summary, Model.readFrom(in));
    } catch (IOException e) {
      throw FileSource.unopenable(file, e);
    } catch (RowsieveException e) {
      throw new RowsieveException(e.kind(), file.toString(), String.valueOf(e.getMessage()), e);
    }
  }

  /// The rows to come are not known yet, so a refusal names what the most demanding would need.
  private static void requireRoom(ResultSummary summary, long modelBytes, Resources resources) {
    if (modelBytes > Math.max(SMALL_MODEL_BYTES, resources.memory() - resources.memorySpent())) {
      int columnCount = Math.max(1, summary.fit().columns());

      Resources _ =
          ApplyMemory.ofStored(columnCount, summary.fit().rank(), modelBytes)
              .forRows(Precision.FLOAT64, EVERYTHING)
              .plus(ReadingMemory.most(columnCount), 0)
              .within(resources);
    }
  }

  /// The memory that the model takes by itself.
  public double heldBytes() {
    return ApplyMemory.of(model).holding("holding", 0).least();
  }

  /// The most that any command needs to run rows through this model.
  public OpeningBudget.Work work() {
    return (_, precision) -> ApplyMemory.of(model).forRows(precision, EVERYTHING);
  }

  private static RowsieveException refusal(Path place, String finding) {
    return new RowsieveException(RowsieveException.Kind.INPUT, place.toString(), finding, null);
  }

  /// Returns the columns that the fit read, so that new rows can be read in the same way.
  public ModelColumns columns() {
    MatrixSummary matrix = summary.inputOrBlank().matrix();
    TextLayout text = matrix.text().orElse(new TextLayout(null, null));
    boolean lacksHeader = text.csv() != null && text.csv().headerLine() == 0;
    return new ModelColumns(
        model.columnCount(),
        matrix.columnsUsed(),
        matrix.columnsNamed() && !lacksHeader,
        Objects.equals(text.firstIndex(), 0),
        matrix.array());
  }

  /// Returns the figures that this fit's verdicts have for each row.
  public List<Figure> figures() {
    return Figures.published(summary.fit().method());
  }

  public Missing missing() {
    return ((FittedModel) model).scoring().gaps().rule();
  }

  /// The same fit, with another rule for the gaps in new rows.
  public StoredFit withMissing(Missing rule) {
    return new StoredFit(folder, summary, model.withMissing(rule));
  }

  /// The same fit, ready to find the wrong cells of new rows.
  public StoredFit withCells() {
    return new StoredFit(folder, summary, ((FittedModel) model).withCells());
  }

  /// Returns the files of this result that no output may replace.
  public List<Path> files() {
    return ResultFile.ALL.stream()
        .filter(name -> !name.equals(ResultFile.REPORT))
        .map(name -> name.in(folder))
        .filter(Files::exists)
        .toList();
  }

  /// Reads and checks the files from which the report is made.
  public ReportData reportData() {
    if (!summary.checksums().files().containsKey(ResultFile.OVERVIEW.fileName())) {
      throw refusal(
          folder,
          "Spark wrote this result, which holds the model alone and nothing for a report. Read its summary.json, or fit a part of the rows with rowsieve fit.");
    }
    FileChecksums.require(folder, summary.checksums(), FileChecksums.OVERVIEW);
    Overview overview = Documents.read(Overview.class, Json.read(ResultFile.OVERVIEW.in(folder)));
    Path file = ResultFile.WORST_ROWS.in(folder);
    FileSource source = FileSource.of(file, IoOptions.of(IoMode.READ));
    FileMatrix stored = (FileMatrix) new NpyFormat().open(source, InputOptions.DEFAULTS);
    try {
      return new ReportData(summary, overview, model, RowPicker.all(stored.rows()));
    } catch (IOException e) {
      throw FileSource.unopenable(file, e);
    }
  }
}
