package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.io.InputFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// The matrix in a file. A format supplies the description and says where the rows lie. Only
/// readers hold anything open.
public final class FileMatrix implements RowSource {
  private final InputFile file;
  private final Description description;
  private final Batch.Index batches;
  private final boolean byColumn;

  /// @param byColumn whether the batches are [Batch.ByColumn]
  public FileMatrix(
      InputFile file, Description description, Batch.Index batches, boolean byColumn) {
    if (description.rowCount() == 0 || description.columnCount() == 0) {
      throw file.refusal(
          "the matrix is empty: "
              + description.rowCount()
              + " rows of "
              + description.columnCount()
              + " columns. Check the step that wrote it.");
    }
    this.file = file;
    this.description = description;
    this.batches = batches;
    this.byColumn = byColumn;
  }

  /// A matrix that is one batch.
  public static FileMatrix of(InputFile file, Description description, Batch batch) {
    return new FileMatrix(
        file, description, (row, access) -> batch, batch instanceof Batch.ByColumn);
  }

  public InputFile file() {
    return file;
  }

  public Description description() {
    return description;
  }

  /// The file and its description under the keys of `inspect --json`.
  public Map<String, Object> summary() {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("path", file.path().toString());
    summary.put("format", description.format());
    summary.put("rows", rowCount());
    summary.put("columns", columnCount());
    summary.put("dtype", description.type().label());
    summary.put("bytes", file.size());
    summary.put("columns_used", description.columnsUsed());
    List<Map<String, String>> leftOut = new ArrayList<>();
    for (Description.LeftOut column : description.columnsLeftOut()) {
      leftOut.add(new TreeMap<>(Map.of("name", column.name(), "type", column.type())));
    }
    summary.put("columns_left_out", leftOut);
    return summary;
  }

  @Override
  public long rowCount() {
    return description.rowCount();
  }

  @Override
  public int columnCount() {
    return description.columnCount();
  }

  @Override
  public Precision precision() {
    return description.type().precision();
  }

  @Override
  public Reader newReader() {
    return new BatchReader(
        byColumn ? file.newScatteredAccess() : file.newRowAccess(), batches, description);
  }
}
