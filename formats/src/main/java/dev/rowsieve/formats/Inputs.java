package dev.rowsieve.formats;

import dev.rowsieve.formats.arrow.ArrowInput;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.Layout;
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
    return open(InputFile.of(path, options.io()), options);
  }

  public static FileMatrix open(InputFile file, InputOptions options) {
    InputFormat format = formatOf(file, options);
    return switch (format) {
      case NPY -> NpyInput.open(file);
      case ARROW -> ArrowInput.open(file, options.select());
      case RAW -> RawInput.open(file, rawLayout(file, options));
      case AUTO -> throw new AssertionError(format);
    };
  }

  /// Where the rows lie in a pipe, going by its head.
  public static Layout layoutOf(Origin pipe, InputOptions options) {
    InputFormat format = formatOf(pipe, options);
    return switch (format) {
      case NPY -> NpyInput.layout(pipe);
      case ARROW ->
          throw pipe.refusal(
              "an Arrow file has its index at the end, so it cannot be piped. Name the file.");
      case RAW -> rawLayout(pipe, options);
      case AUTO -> throw new AssertionError(format);
    };
  }

  private static InputFormat formatOf(Origin origin, InputOptions options) {
    if (origin.size() == 0 && options.columns() == null) {
      throw origin.refusal("the file is empty. Check the step that wrote it.");
    }
    InputFormat format =
        options.format() == InputFormat.AUTO
            ? FormatDetector.detect(origin, options)
            : options.format();
    if (format != InputFormat.RAW && options.describesRawFile()) {
      throw origin.wrongOption(
          "--columns, --dtype and --offset are for raw files, and this file describes itself."
              + " Leave them out, or pass --input-format raw.");
    }
    if (format != InputFormat.ARROW && !options.select().isEmpty()) {
      throw origin.wrongOption(
          "--select needs named columns, and this file has none. Leave it out.");
    }
    return format;
  }

  private static Layout rawLayout(Origin origin, InputOptions options) {
    Integer columns = options.columns();
    if (columns == null) {
      throw origin.wrongOption("a raw file does not say how long its rows are. Pass --columns.");
    }
    NumberType type =
        options.type() != null ? options.type() : FileName.of(Path.of(origin.name())).numberType();
    if (type == null) {
      throw origin.wrongOption(
          "a raw file does not say its number type. Pass --dtype, such as f32.");
    }
    return RawInput.layout(origin, columns, type, Objects.requireNonNullElse(options.offset(), 0L));
  }
}
