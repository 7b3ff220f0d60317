package dev.rowsieve.formats;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyOutput;
import dev.rowsieve.formats.output.NewFile;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.OutputPaths;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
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

  /// Labels, and garbage that awaits collection.
  private static final long WRITER_BYTES = 16 * MemoryNeed.MEBIBYTE;

  /// For `data.arrow`, the truth is in `data.labels.npy` and `data.basis.npy`.
  public static SyntheticFiles beside(Path matrix) {
    String stem = FileName.of(matrix).stem();
    return new SyntheticFiles(
        matrix,
        matrix.resolveSibling(stem + ".labels.npy"),
        matrix.resolveSibling(stem + ".basis.npy"));
  }

  /// Returns the number of bad rows.
  public long write(Recipe recipe, OutputFormat format, boolean replace, Resources budget) {
    Resources resources = need(recipe, format).within(budget);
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

  /// The basis is held twice, beside its Gram matrix and a few rows.
  private static MemoryNeed need(Recipe recipe, OutputFormat format) {
    double rowBytes = (double) Double.BYTES * recipe.columnCount();
    double rank = recipe.rank();
    return new MemoryNeed(
            "generating " + recipe.columnCount() + " columns",
            "",
            (2 * rank + 4) * rowBytes + Double.BYTES * rank * rank,
            3 * rowBytes)
        .plus(
            WRITER_BYTES + format.sharedMemory(recipe.columnCount()),
            Fold.PARTIALS_PER_THREAD * format.chunkMemory(recipe.columnCount()));
  }

  private static void writeLabels(Path file, SyntheticMatrix rows, Resources resources)
      throws IOException {
    Fold.Task<byte[]> labelling =
        (firstRow, count) -> {
          byte[] chunk = new byte[count];
          for (int i = 0; i < count; i++) {
            chunk[i] = (byte) (rows.isBad(firstRow + i) ? 1 : 0);
          }
          return chunk;
        };
    try (OutputFile output = new OutputFile(file)) {
      RowAppender labels =
          RowAppender.after(NpyOutput.header(NumberType.UINT8, rows.rowCount()), output);
      new Workers(resources)
          .reporting("writing labels")
          .fold(
              rows.rowCount(),
              LABEL_CHUNK,
              Fold.of(_ -> labelling, chunk -> labels.append(MemorySegment.ofArray(chunk))));
    }
  }

  private static NewFile claim(Path path, boolean replace) throws IOException {
    NewFile file = NewFile.of(path, List.of());
    OutputPaths.requireFree(path, replace);
    return file;
  }

  private static void requireSpace(Path folder, Recipe recipe) {
    double rowBytes = (double) recipe.columnCount() * recipe.precision().bytes() + 1;
    double needed = rowBytes * (double) recipe.rowCount();
    Faults.requireSpace(folder, (long) needed, "the rows and their labels");
  }
}
