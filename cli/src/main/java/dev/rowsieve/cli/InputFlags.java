package dev.rowsieve.cli;

import dev.rowsieve.formats.InputFormat;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.RawOptions;
import dev.rowsieve.formats.command.OptionText;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.Fitted;
import dev.rowsieve.formats.table.Wanted;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The inputs and the options that say how to read them.
final class InputFlags {
  private final Option<List<Path>> paths;
  private final Option<InputFormat> format;
  private final Option<List<String>> select;
  private final Option<List<String>> ids;
  private final Option<Boolean> transpose;
  private final Option<Integer> columns;
  private final Option<NumberType> type;
  private final Option<Long> offset;
  private final CsvFlags csv;

  InputFlags(Syntax syntax) {
    paths =
        syntax.paths(
            "INPUT",
            "Files, folders of shards, or - for standard input: NumPy, Arrow, Parquet, CSV, sparse or raw.");
    format =
        syntax.optional(
            "--input-format KIND",
            Values.oneOf(InputFormat.values()),
            "npy, npz, arrow, parquet, csv, mtx, libsvm, safetensors, vecs, raw, or auto to tell from the content.",
            InputOptions.DEFAULTS.format());
    select =
        syntax.names(
            "--select A,B",
            "The table columns to use, in this order, or an archive's array. Default: the one list column, or else all number columns.");
    ids =
        syntax.names(
            "--id A,B",
            "Table columns that name the rows. They are not data, and go into the result.");
    transpose =
        syntax.flag("--transpose", "Take each file's columns for the rows, as in genes x cells.");
    columns =
        syntax.optional(
            "--columns N", InputFlags::columnCount, "Raw files and LIBSVM: values in a row.");
    type =
        syntax.optional(
            "--dtype TYPE",
            Values.numberType(NumberType.values()),
            "Raw files: f16, bf16, f32, f64, i8 to i64, u8 to u64, or bool; little-endian.",
            "from an extension such as .f32");
    offset = syntax.optional("--offset BYTES", Values.LONG, "Raw files: header bytes to skip.");
    csv = new CsvFlags(syntax);
  }

  private static Integer columnCount(String text) throws Exception {
    if (text.matches(".*[\\p{L},].*")) {
      throw Values.invalid(text, "a count. To choose columns by name, pass --select");
    }
    return Values.INTEGER.convert(text);
  }

  Input open(IoOptions io, Session session) {
    return open(io, session, null);
  }

  /// `fitted` is null unless the rows are for a model.
  Input open(IoOptions io, Session session, @Nullable Fitted fitted) {
    return Input.open(
        paths.value(),
        new InputOptions(
            format.orElse(InputOptions.DEFAULTS.format()),
            new RawOptions(columns.given(), type.given(), offset.given()),
            new Wanted(
                OptionText.names(select.orElse(List.of())),
                OptionText.names(ids.orElse(List.of())),
                fitted),
            csv.options(),
            transpose.orElse(false),
            io),
        session.in(),
        session.interrupted());
  }
}
