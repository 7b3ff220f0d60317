package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.io.NewFile;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.Places;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.npy.NpyInput;
import dev.rowsieve.formats.table.Fitted;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The result folder of a fit, opened and checked.
public record StoredFit(Path folder, Tree summary, Model model) {
  /// Throws, naming the file, if the result is incomplete, damaged or from a newer release.
  public static StoredFit open(Path folder) {
    Path summaryFile = ResultFile.SUMMARY.in(folder);
    if (Files.isRegularFile(folder)) {
      throw refusal(
          folder, "this is a file, where a fit's result folder is wanted. Name that folder first.");
    } else if (!Files.isRegularFile(summaryFile)) {
      throw refusal(
          folder,
          "there is no summary.json, so this is no complete result. Name the folder that a fit wrote, or finish the fit.");
    }
    Tree summary = Json.read(summaryFile);
    long version = summary.get(ResultWriter.VERSION_KEY).count();
    if (version > ResultWriter.VERSION) {
      throw refusal(
          summaryFile,
          "the result has format version "
              + version
              + ", and this release reads up to "
              + ResultWriter.VERSION
              + ". Upgrade rowsieve.");
    }
    if (summary.get("model").exists()) {
      throw refusal(
          folder,
          "this is the result of apply, which holds no model. Name the folder that the fit wrote.");
    }
    if (version < 1 || !summary.get(Seal.KEY).exists()) {
      throw refusal(
          summaryFile,
          "the file is damaged, or is not the summary of a fit. Copy the result folder again, or fit again.");
    }
    Seal.require(folder, summary, Seal.MODEL);
    Path file = ResultFile.MODEL.in(folder);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return new StoredFit(folder, summary, Model.readFrom(in));
    } catch (IOException e) {
      throw InputFile.unopenable(file, e);
    } catch (RowsieveException e) {
      throw new RowsieveException(e.kind(), file.toString(), String.valueOf(e.getMessage()), e);
    }
  }

  private static RowsieveException refusal(Path place, String finding) {
    return new RowsieveException(RowsieveException.Kind.INPUT, place.toString(), finding, null);
  }

  /// For reading rows as the fit did.
  public Fitted columns() {
    Tree input = summary.get("input");
    Tree text = input.get("text");
    boolean hasOwnNames =
        input.get("columns_named").isTrue() && text.get("header_line").number() != 0;
    return new Fitted(
        model.columnCount(),
        input.get("columns_used").texts(),
        hasOwnNames,
        text.get("first_index").number() == 0);
  }

  boolean hasResiduals() {
    return summary.get("method").text().equals("subspace");
  }

  Missing missing() {
    return summary.get("options").get("missing").text().equals("mean")
        ? Missing.MEAN
        : Missing.FLAG;
  }

  /// The files that nothing may be written over.
  public List<Path> files() {
    return Arrays.stream(ResultFile.values())
        .filter(name -> name != ResultFile.REPORT)
        .map(name -> name.in(folder))
        .filter(Files::exists)
        .toList();
  }

  /// All that the report shows.
  public ReportData findings() {
    if (!summary.get(Seal.KEY).get(ResultFile.OVERVIEW.fileName()).exists()) {
      throw refusal(
          folder,
          "Spark wrote this result, which holds the model alone and nothing for a report. Read its summary.json, or fit a part of the rows with rowsieve fit.");
    }
    Seal.require(folder, summary, Seal.OVERVIEW);
    Tree overview = Json.read(ResultFile.OVERVIEW.in(folder));
    Path file = ResultFile.WORST_ROWS.in(folder);
    RowSource stored = (FileMatrix) NpyInput.open(InputFile.of(file, IoOptions.of(IoMode.READ)));
    try {
      return new ReportData(summary, overview, model, RowPicker.all(stored));
    } catch (IOException e) {
      throw InputFile.unopenable(file, e);
    }
  }

  /// Replaces `report.html`, or writes the page to `other`.
  public Path savePage(String page, @Nullable Path other, boolean replace) {
    Path path = other == null ? ResultFile.REPORT.in(folder) : other;
    try (NewFile file = NewFile.of(path, files())) {
      Places.requireFree(path, replace || other == null);
      try (OutputFile output = file.create()) {
        output.write(0, page.getBytes(UTF_8));
      }
      file.sync();
      file.publish();
      return path;
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }
}
