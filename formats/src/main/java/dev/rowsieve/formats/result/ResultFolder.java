package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.Faults;
import dev.rowsieve.formats.matrix.FileMatrix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/// The folder that receives a result. Claim it before the fit, so that a refusal comes at once.
///
/// An earlier result stays whole until the new one is complete, and `summary.json` is there only
/// while the files beside it belong to it.
public final class ResultFolder implements AutoCloseable {
  /// Present while files are swapped. It marks them as rowsieve's own when there is no summary.
  private static final String SWAPPING = ".rowsieve-incomplete";

  private static final int SUMMARY_HEAD_BYTES = 64;

  private final Path path;
  private final FileMatrix input;
  private final boolean replace;
  private final boolean created;
  private final Staging staging;
  private boolean published;

  private ResultFolder(Path path, FileMatrix input, boolean replace) throws IOException {
    this.path = path;
    this.input = input;
    this.replace = replace;
    created = !Files.exists(path);
    if (created) {
      Files.createDirectories(path);
    } else {
      requireUsable();
    }
    staging = Staging.claim(path);
  }

  /// Creates the folder if need be.
  ///
  /// @param replace whether an earlier result may be replaced
  public static ResultFolder claim(Path path, FileMatrix input, boolean replace) {
    try {
      return new ResultFolder(path, input, replace);
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /// A folder for temporary files on the result's disk. It is removed on [#close].
  public Path scratch() {
    return staging.path();
  }

  /// Writes the result and puts it in place. Returns the text of `summary.json`.
  public String publish(Fit fit, Resources resources) {
    try {
      String summary = new ResultWriter(staging.path(), fit).write(input.summary(), resources);
      // A fit can take hours, in which the folder may have changed.
      requireUsable();
      swap();
      published = true;
      return summary;
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  private void swap() throws IOException {
    Files.write(path.resolve(SWAPPING), new byte[0]);
    Files.deleteIfExists(ResultFile.SUMMARY.in(path));
    for (ResultFile file : ResultFile.values()) {
      // Renaming over a file makes ext4 write the new one out first, which takes seconds.
      Files.deleteIfExists(file.in(path));
      if (Files.exists(file.in(staging.path()))) {
        Files.move(file.in(staging.path()), file.in(path), ATOMIC_MOVE);
      }
    }
    Files.delete(path.resolve(SWAPPING));
  }

  private void requireUsable() throws IOException {
    if (!Files.isDirectory(path)) {
      throw refusal(path, "this is a file, and a result is a folder. Choose another name.");
    }
    Path inputPath = input.file().path();
    if (inputPath.toRealPath().startsWith(Staging.in(path.toRealPath()))) {
      throw refusal(inputPath, "the input is among rowsieve's temporary files. Move it.");
    }
    boolean holdsResult = Files.exists(path.resolve(SWAPPING)) || holdsOwnSummary();
    for (ResultFile name : ResultFile.values()) {
      Path file = name.in(path);
      if (!Files.exists(file, NOFOLLOW_LINKS)) {
        continue;
      }
      if (Files.exists(file) && Files.isSameFile(file, inputPath)) {
        throw refusal(file, "the result would replace the input. Choose another folder.");
      }
      if (!holdsResult || Files.isDirectory(file, NOFOLLOW_LINKS)) {
        throw refusal(
            file,
            "the result needs this name, and the file is not part of a rowsieve result."
                + " Move it, or choose another folder.");
      }
    }
    if (holdsResult && !replace) {
      throw refusal(path, "the folder already holds a result. Pass --force to replace it.");
    }
  }

  private boolean holdsOwnSummary() throws IOException {
    Path summary = ResultFile.SUMMARY.in(path);
    if (!Files.isRegularFile(summary)) {
      return false;
    }
    try (InputStream bytes = Files.newInputStream(summary)) {
      String head = new String(bytes.readNBytes(SUMMARY_HEAD_BYTES), ISO_8859_1);
      return head.contains('"' + ResultWriter.VERSION_KEY + '"') && head.contains("\"input\"");
    }
  }

  private static RowsieveException refusal(Path file, String finding) {
    return new RowsieveException(RowsieveException.Kind.OPTION, file + ": " + finding);
  }

  /// Removes the temporary files, and the folder too if it was made for a result that never came.
  @Override
  public void close() {
    try {
      staging.close();
      String[] left = created && !published ? path.toFile().list() : null;
      if (left != null && left.length == 0) {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }
}
