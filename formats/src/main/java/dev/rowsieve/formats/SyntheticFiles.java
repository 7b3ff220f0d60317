package dev.rowsieve.formats;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import dev.rowsieve.formats.io.NewFile;
import dev.rowsieve.formats.io.Places;
import dev.rowsieve.formats.io.RowChunks;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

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
    try {
      NewFile rowFile = claim(matrix, replace);
      NewFile basisFile = claim(basis, replace);
      NewFile labelFile = claim(labels, replace);
      requireSpace(Files.createDirectories(rowFile.folder()), recipe);
      try (rowFile;
          basisFile;
          labelFile) {
        SyntheticMatrix rows = recipe.matrix();
        format.write(rowFile.hidden(), rows, resources);
        writeLabels(labelFile.hidden(), rows, resources);
        NpyOutput.save(basisFile.hidden(), rows.basis(), rows.columnCount());
        for (NewFile file : List.of(labelFile, basisFile, rowFile)) {
          file.publish();
        }
        return rows.badRowCount();
      }
    } catch (IOException e) {
      throw Faults.cannotWrite(matrix, e);
    }
  }

  private static void writeLabels(Path file, SyntheticMatrix rows, Resources resources)
      throws IOException {
    try (NpyOutput output = new NpyOutput(file, NumberType.UINT8, rows.rowCount())) {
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

  private static NewFile claim(Path path, boolean replace) throws IOException {
    NewFile file = NewFile.of(path, List.of());
    Places.requireFree(path, replace);
    return file;
  }

  private static void requireSpace(Path folder, Recipe recipe) {
    double rowBytes = (double) recipe.columnCount() * recipe.precision().bytes() + 1;
    double needed = rowBytes * (double) recipe.rowCount();
    Faults.requireSpace(folder, (long) needed, "the rows and their labels");
  }
}
