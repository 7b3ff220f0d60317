package dev.rowsieve.formats;

import dev.rowsieve.formats.arrow.ArrowInput;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyInput;
import dev.rowsieve.formats.raw.RawInput;
import java.nio.file.Path;
import java.util.Objects;

/// Opens a file of any supported format as a matrix.
public final class Inputs {
  private Inputs() {}

  /// Reads and checks the file's metadata, and none of its rows.
  ///
  /// @throws dev.rowsieve.engine.RowsieveException if the file cannot be used, or an option does
  ///   not apply to it
  public static FileMatrix open(Path path, InputOptions options) {
    InputFile file = InputFile.of(path, options.io());
    InputFormat format =
        options.format() == InputFormat.AUTO
            ? FormatDetector.detect(file, options)
            : options.format();
    if (format != InputFormat.RAW && options.describesRawFile()) {
      throw file.wrongOption(
          "--columns, --dtype and --offset are for raw files, and this file describes itself."
              + " Leave them out, or pass --input-format raw.");
    }
    if (format != InputFormat.ARROW && !options.select().isEmpty()) {
      throw file.wrongOption("--select needs named columns, and this file has none. Leave it out.");
    }
    return switch (format) {
      case NPY -> NpyInput.open(file);
      case ARROW -> ArrowInput.open(file, options.select());
      case RAW -> openRaw(file, options);
      case AUTO -> throw new AssertionError(format);
    };
  }

  private static FileMatrix openRaw(InputFile file, InputOptions options) {
    Integer columns = options.columns();
    if (columns == null) {
      throw file.wrongOption("a raw file does not say how long its rows are. Pass --columns.");
    }
    NumberType type =
        options.type() != null ? options.type() : FileName.of(file.path()).numberType();
    if (type == null) {
      throw file.wrongOption("a raw file does not say its number type. Pass --dtype, such as f32.");
    }
    return RawInput.open(file, columns, type, Objects.requireNonNullElse(options.offset(), 0L));
  }
}
