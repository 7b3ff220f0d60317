package dev.rowsieve.formats;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.RowsieveException.Kind;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import dev.rowsieve.formats.io.RowChunks;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/// A generated matrix and the truth about it. Each file is written under a hidden name, and takes
/// its own only once all three are complete.
///
/// @param labels uint8, 1 for each bad row
/// @param basis float64, rank × columns; its rows span the true subspace
public record SyntheticFiles(Path matrix, Path labels, Path basis) {
  private static final int LABEL_CHUNK = 1 << 18;

  /// For `data.arrow`, the truth is in `data.labels.npy` and `data.basis.npy`.
  public static SyntheticFiles beside(Path matrix) {
    String stem = FileName.of(matrix).stem();
    return new SyntheticFiles(
        matrix,
        matrix.resolveSibling(stem + ".labels.npy"),
        matrix.resolveSibling(stem + ".basis.npy"));
  }

  /// Returns the number of bad rows.
  public long write(Recipe recipe, OutputFormat format, boolean replace, Resources resources) {
    List<Path> files = List.of(labels, basis, matrix);
    for (Path file : files.reversed()) {
      requireFree(file, replace);
    }
    try {
      requireSpace(
          Files.createDirectories(Objects.requireNonNull(matrix.toAbsolutePath().getParent())),
          recipe);
      try {
        SyntheticMatrix rows = recipe.matrix();
        format.write(partial(matrix), rows, resources);
        writeLabels(rows, resources);
        NpyOutput.save(partial(basis), rows.basis(), rows.columnCount());
        for (Path file : files) {
          Files.move(partial(file), file, ATOMIC_MOVE);
        }
        return rows.badRowCount();
      } finally {
        for (Path file : files) {
          Files.deleteIfExists(partial(file));
        }
      }
    } catch (IOException e) {
      throw Faults.cannotWrite(matrix, e);
    }
  }

  private void writeLabels(SyntheticMatrix rows, Resources resources) throws IOException {
    try (NpyOutput output = new NpyOutput(partial(labels), NumberType.UINT8, rows.rowCount())) {
      new RowChunks("writing labels", rows.rowCount(), LABEL_CHUNK, resources)
          .forEach(
              (firstRow, count) -> {
                byte[] chunk = new byte[count];
                for (int i = 0; i < count; i++) {
                  chunk[i] = (byte) (rows.isBad(firstRow + i) ? 1 : 0);
                }
                output.write(firstRow, chunk);
              });
    }
  }

  private static void requireFree(Path file, boolean replace) {
    if (Files.isDirectory(file)) {
      throw new RowsieveException(Kind.OPTION, file + ": this is a folder. Choose another name.");
    }
    if (!replace && Files.exists(file, NOFOLLOW_LINKS)) {
      throw new RowsieveException(
          Kind.OPTION, file + ": the file exists. Pass --force to replace it.");
    }
  }

  private static void requireSpace(Path folder, Recipe recipe) {
    double rowBytes = (double) recipe.columnCount() * recipe.precision().bytes() + 1;
    double needed = rowBytes * (double) recipe.rowCount();
    Faults.requireSpace(folder, (long) needed, "the rows and their labels");
  }

  private static Path partial(Path file) {
    return file.resolveSibling(
        "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".partial");
  }
}
