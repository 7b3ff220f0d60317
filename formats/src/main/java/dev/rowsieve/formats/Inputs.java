package dev.rowsieve.formats;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.formats.arrow.ArrowInput;
import dev.rowsieve.formats.csv.CsvInput;
import dev.rowsieve.formats.csv.CsvOptions;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.npy.NpyInput;
import dev.rowsieve.formats.npy.NpzInput;
import dev.rowsieve.formats.parquet.ParquetInput;
import dev.rowsieve.formats.raw.RawInput;
import dev.rowsieve.formats.raw.SafetensorsInput;
import dev.rowsieve.formats.raw.VecsInput;
import dev.rowsieve.formats.sparse.LibsvmInput;
import dev.rowsieve.formats.sparse.MatrixMarketInput;
import dev.rowsieve.formats.table.Fitted;
import dev.rowsieve.formats.table.Wanted;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Opens a file or a pipe of any supported format.
public final class Inputs {
  private static final Set<InputFormat> TABLES =
      EnumSet.of(InputFormat.ARROW, InputFormat.PARQUET, InputFormat.CSV);

  private Inputs() {}

  /// Reads and checks the metadata, and of a text its first lines.
  ///
  /// @throws dev.rowsieve.engine.RowsieveException if it cannot be used, or an option does not
  ///   apply
  public static Part open(Origin stored, InputOptions options) {
    boolean isRaw = options.format() == InputFormat.RAW || options.raw().offset() != null;
    Origin origin =
        isRaw && FormatDetector.nameOf(stored).equals(FileName.of(Path.of(stored.name())))
            ? stored
            : FormatDetector.unwrap(stored);
    if (options.raw().columns() == null && origin.head(1).length == 0) {
      throw origin.refusal("the file is empty. Check the step that wrote it.");
    }
    InputFormat format =
        options.format() == InputFormat.AUTO
            ? FormatDetector.detect(origin, options)
            : options.format();
    requireApplicable(origin, format, options);
    Part part = open(origin, format, options);
    return options.transpose() ? Transposed.of(origin, part) : part;
  }

  private static Part open(Origin origin, InputFormat format, InputOptions options) {
    // A model knows nothing of the file that is transposed for it.
    Wanted wanted =
        options.transpose()
            ? new Wanted(options.wanted().select(), options.wanted().ids())
            : options.wanted();
    return switch (format) {
      case NPY -> NpyInput.open(origin);
      case NPZ -> NpzInput.open(origin.asFile("a .npz archive"), wanted.select());
      case ARROW ->
          ArrowInput.open(
              origin,
              wanted,
              Reading.quiet(
                  Resources.defaults().withMemory(4 * options.io().bufferBytes()),
                  NumberType.FLOAT64));
      case PARQUET -> ParquetInput.open(origin.asFile("Parquet"), wanted);
      case CSV -> CsvInput.open(origin, wanted, options.csv());
      case MTX -> MatrixMarketInput.open(origin);
      case LIBSVM -> LibsvmInput.open(origin, options.raw().columns(), wanted.fitted());
      case SAFETENSORS -> SafetensorsInput.open(origin.asFile("safetensors"), wanted.select());
      case VECS -> VecsInput.open(origin, FormatDetector.nameOf(origin).extension());
      case RAW -> openRaw(origin, options.raw(), wanted.fitted());
      case AUTO -> throw new AssertionError(format);
    };
  }

  private static void requireApplicable(Origin origin, InputFormat format, InputOptions options) {
    RawOptions raw = options.raw();
    Integer columns = raw.columns();
    if (columns != null && (columns < 1 || columns > Description.MOST_COLUMNS)) {
      throw origin.wrongOption(
          "--columns must be from 1 to " + Description.MOST_COLUMNS + ", but is " + columns + ".");
    }
    String name = format.name().toLowerCase(Locale.ROOT);
    if (format != InputFormat.RAW
        && raw.isGiven()
        && !(format == InputFormat.LIBSVM && raw.type() == null && raw.offset() == null)) {
      throw origin.wrongOption(
          "--columns, --dtype and --offset are for raw files, and this looks like "
              + name
              + ". Leave them out, or pass --input-format raw.");
    }
    if (format != InputFormat.CSV && !options.csv().equals(CsvOptions.AUTO)) {
      throw origin.wrongOption(
          "--delimiter, --decimal, --header, --skip and --encoding are for CSV, and this looks like "
              + name
              + ". Leave them out.");
    }
    boolean hasArrays = format == InputFormat.NPZ || format == InputFormat.SAFETENSORS;
    if (!TABLES.contains(format) && !hasArrays && !options.wanted().select().isEmpty()) {
      throw origin.wrongOption(
          "--select needs named columns, and this file has none. Leave it out.");
    }
    if (!TABLES.contains(format) && !options.wanted().ids().isEmpty()) {
      throw origin.wrongOption("--id needs named columns, and this file has none. Leave it out.");
    }
  }

  private static Part openRaw(Origin origin, RawOptions raw, @Nullable Fitted fitted) {
    Integer columns =
        raw.columns() == null && fitted != null
            ? Integer.valueOf(fitted.columnCount())
            : raw.columns();
    if (columns == null) {
      throw origin.wrongOption("a raw file does not say how long its rows are. Pass --columns.");
    }
    NumberType type = raw.type() != null ? raw.type() : FormatDetector.nameOf(origin).numberType();
    if (type == null) {
      throw origin.wrongOption(
          "a raw file does not say its number type. Pass --dtype, such as f32.");
    }
    return RawInput.open(origin, columns, type, Objects.requireNonNullElse(raw.offset(), 0L));
  }
}
