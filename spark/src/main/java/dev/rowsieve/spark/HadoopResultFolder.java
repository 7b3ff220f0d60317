package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.spark.cluster.NamedInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/// The folder that receives the command's result. Create this before the fit, so that an unusable
/// folder is refused at once.
///
/// The result is built in a hidden subfolder. An earlier one stays whole until then, and
/// `summary.json` is there only while the files beside it belong to it.
final class HadoopResultFolder implements AutoCloseable {
  static final String ROWS = "rows.parquet";

  private static final String STAGING = ".rowsieve-spark-";

  /// Marks a folder of rows as one that may be replaced. Readers of Parquet skip such a name.
  private static final String OWN_ROWS = "_rowsieve";

  /// Nothing by another name is ever replaced or deleted. The summary is last.
  private static final List<String> NAMES =
      Stream.concat(Stream.of(ROWS), BareResult.ALL_FILES.stream()).toList();

  private final HadoopFolder folder;
  private final FileSystem files;
  private final boolean replace;
  private final boolean existed;
  private final HadoopFolder staging;

  /// Throws unless a result can be written there with nothing lost.
  HadoopResultFolder(HadoopFolder folder, List<HadoopFolder> inputs, boolean replace)
      throws IOException {
    this.folder = folder;
    this.replace = replace;
    files = folder.files();
    existed = files.exists(folder.path());
    staging = folder.child(STAGING + UUID.randomUUID());
    for (HadoopFolder input : inputs) {
      if (input.encloses(folder)) {
        throw refusal(folder, "the result would be read as a part of " + input.name() + ".");
      }
      for (String name : NAMES) {
        if (folder.child(name).encloses(input)) {
          throw refusal(folder, "the result would replace the input " + input.name() + ".");
        }
      }
    }
    requireUsable();
    if (!files.mkdirs(staging.path())) {
      throw new IOException("cannot create " + folder.name());
    }
  }

  private void requireUsable() throws IOException {
    if (files.exists(folder.path()) && !files.getFileStatus(folder.path()).isDirectory()) {
      throw refusal(folder, "this is a file, and a result is a folder.");
    }
    boolean holdsResult = folder.holds(BareResult.MARKER) || holdsOwnSummary();
    if (holdsResult && !replace) {
      throw new NamedInput(folder.name())
          .wrongOption("the folder already holds a result. Pass --force to replace it.");
    }
    for (String name : NAMES) {
      if (folder.holds(name) && !(holdsResult && isOwn(name))) {
        throw refusal(
            folder.child(name),
            "the result needs this name, and what has it is not part of a rowsieve result.");
      }
    }
  }

  /// Whether the file with this name belongs to the result that the folder holds.
  private boolean isOwn(String name) throws IOException {
    return name.equals(ROWS)
        ? folder.child(ROWS).holds(OWN_ROWS)
        : files.getFileStatus(folder.resolve(name)).isFile();
  }

  private boolean holdsOwnSummary() throws IOException {
    Path summary = folder.resolve(BareResult.SUMMARY);
    if (!files.exists(summary) || !files.getFileStatus(summary).isFile()) {
      return false;
    }
    try (InputStream in = files.open(summary)) {
      return BareResult.isSummary(in);
    }
  }

  private static RowsieveException refusal(HadoopFolder place, String finding) {
    return new NamedInput(place.name()).wrongOption(finding + " Choose another folder.");
  }

  /// Writes the result, and puts it in place.
  void publish(BareResult result, Dataset<Row> rows) throws IOException {
    rows.write().parquet(staging.resolve(ROWS).toString());
    files.create(staging.child(ROWS).resolve(OWN_ROWS)).close();
    staging.write(result);
    // A fit can take hours, in which anything may have changed.
    requireUsable();
    files.create(folder.resolve(BareResult.MARKER)).close();
    for (String name : NAMES.reversed()) {
      delete(folder.resolve(name));
    }
    for (String name : NAMES) {
      if (staging.holds(name) && !files.rename(staging.resolve(name), folder.resolve(name))) {
        throw new IOException("cannot move " + name + " into " + folder.name());
      }
    }
    delete(folder.resolve(BareResult.MARKER));
    for (FileStatus left : files.listStatus(folder.path())) {
      if (left.getPath().getName().startsWith(STAGING)) {
        delete(left.getPath());
      }
    }
  }

  private void delete(Path path) throws IOException {
    if (files.exists(path) && !files.delete(path, true)) {
      throw new IOException("cannot delete " + path);
    }
  }

  /// Removes the temporary files, and the folder too if it was made for a result that never came.
  @Override
  public void close() throws IOException {
    delete(staging.path());
    if (!existed && files.listStatus(folder.path()).length == 0) {
      files.delete(folder.path(), false);
    }
  }
}
