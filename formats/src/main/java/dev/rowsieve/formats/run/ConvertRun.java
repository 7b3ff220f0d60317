package dev.rowsieve.formats.run;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.input.RowScan;
import dev.rowsieve.formats.matrix.NumberType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;

/// The workflow of `convert`, which writes the matrix exactly as a fit would read it.
public final class ConvertRun {
  private ConvertRun() {}

  /// Returns the type of the written values. `resources` is given the folder for temporary files.
  public static NumberType run(
      Input input, Path output, boolean replace, Function<Path, Resources> resources)
      throws IOException {
    try (MatrixFile file = new MatrixFile(output, input, input.paths(), replace)) {
      Resources all = resources.apply(file.folder());
      RowScan.ConsumerFactory start =
          matrix -> {
            file.start(matrix, all);
            return (rows, count) -> file.append(rows, count, null);
          };
      input.rows().scan(file.leftOf(all, input.description()), start);
      input.requireUnchanged();
      return file.publish();
    }
  }
}
