package dev.rowsieve.formats.run;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.input.Input;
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
    try (MatrixFile file = new MatrixFile(output, input.paths(), replace)) {
      input.rows().scan(resources.apply(file.folder()), file::start);
      input.requireUnchanged();
      return file.publish();
    }
  }
}
