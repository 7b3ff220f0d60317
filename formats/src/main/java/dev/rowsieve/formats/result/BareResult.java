package dev.rowsieve.formats.result;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.summary.Documents;
import dev.rowsieve.formats.summary.Json;
import dev.rowsieve.formats.summary.SparkSummary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A model and its summary, without the per-row files. This is the least that a result folder
/// holds. It is for a host whose rows are elsewhere, and which has its own way to put files in
/// place.
public final class BareResult implements Serializable {
  /// The file that marks a result as complete.
  public static final String SUMMARY = ResultFile.SUMMARY.fileName();

  /// The file that marks a folder's files as rowsieve's own while they are being replaced.
  public static final String MARKER = FolderContents.SWAPPING;

  /// The files that [#write] makes and [#open] needs, apart from the summary.
  public static final List<String> MODEL_FILES =
      FileChecksums.MODEL.stream().map(ResultFile::fileName).toList();

  /// The name of every file that any result can have.
  public static final List<String> ALL_FILES =
      ResultFile.ALL.stream().map(ResultFile::fileName).toList();

  private static final long serialVersionUID = 1;

  private final byte[] model;
  private final String summary;

  private BareResult(Model model, String summary) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    model.writeTo(bytes);
    this.model = bytes.toByteArray();
    this.summary = summary;
  }

  public static BareResult of(Model model, SparkSummary summary) throws IOException {
    return new BareResult(model, Json.text(summary));
  }

  /// Opens the result of any fit, and throws as [StoredFit#open].
  public static BareResult open(Path folder) throws IOException {
    Model model = StoredFit.open(folder).model();
    return new BareResult(model, Json.text(Json.read(ResultFile.SUMMARY.in(folder))));
  }

  /// Whether `file` starts as a summary that rowsieve wrote.
  public static boolean isSummary(InputStream file) throws IOException {
    return FolderContents.isOwnSummary(file);
  }

  /// Decodes the model anew on each call.
  public Model model() {
    try {
      return Model.readFrom(new ByteArrayInputStream(model));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String summaryText() {
    return summary;
  }

  /// Writes the files into a folder that has none.
  public void write(Path folder) throws IOException {
    ResultWriter.writeModel(model(), folder);
    Map<String, @Nullable Object> sealed = new LinkedHashMap<>(Json.parse(summary));
    sealed.putAll(Documents.toMap(FileChecksums.of(folder, FileChecksums.MODEL)));
    Files.writeString(ResultFile.SUMMARY.in(folder), Json.text(sealed));
  }
}
