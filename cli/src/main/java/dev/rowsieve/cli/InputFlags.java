package dev.rowsieve.cli;

import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.Syntax;
import dev.rowsieve.formats.command.Values;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.input.InputFiles;
import dev.rowsieve.formats.input.ShardUnion;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.result.StoredFit;
import dev.rowsieve.formats.table.ColumnRequest;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The inputs and the options that say how to read them.
final class InputFlags {
  private static final String AUTO = "auto";

  private final Argument<List<Path>> paths;
  private final Argument<String> format;
  private final Argument<List<String>> select;
  private final Argument<List<String>> ids;
  private final Argument<List<String>> missing;
  private final Argument<Boolean> transpose;
  private final Argument<Integer> columns;
  private final Argument<NumberType> type;
  private final Argument<Long> offset;
  private final Argument<Character> delimiter;
  private final Argument<Character> decimal;
  private final Argument<Boolean> header;
  private final Argument<Integer> skip;
  private final Argument<Charset> encoding;

  InputFlags(Syntax syntax) {
    paths =
        syntax.parameters(
            "INPUT",
            Values.INPUT,
            "Files, folders of shards, or - for standard input: NumPy, Arrow, Parquet, CSV, JSON Lines, sparse or raw.");
    List<String> names = InputFormats.ALL.stream().map(InputFormat::name).toList();
    List<String> choices = Stream.concat(Stream.of(AUTO), names.stream()).toList();
    format =
        syntax.optional(
            "--input-format KIND",
            ValueType.<String>oneOf(
                choices,
                text -> choices.stream().filter(text::equalsIgnoreCase).findFirst().orElse(null)),
            String.join(", ", names) + ", or auto to tell from the content.",
            AUTO);
    select =
        syntax.names(
            "--select A,B",
            "The table columns to use, in this order, or the path of an array in an archive, HDF5 or Zarr. Default: the one list column, or else all number columns.");
    ids =
        syntax.names(
            "--id A,B",
            "Table columns, partition keys, shard or shard_row, to name the rows. They are not data, and go into the result.");
    missing =
        syntax.names(
            "--missing-values A,B",
            "Numbers or words that stand for no value, such as -9999. Default: none, or those that a model was fitted with.");
    transpose =
        syntax.flag("--transpose", "Take each file's columns for the rows, as in genes x cells.");
    columns =
        syntax.optional(
            "--columns N",
            ValueType.<Integer>of(
                "a count. To choose columns by name, pass --select", ValueType.INTEGER::read),
            "Raw files and LIBSVM: values in a row.");
    type =
        syntax.optional(
            "--dtype TYPE",
            Values.numberType(NumberType.values()),
            "Raw files: f16, bf16, f32, f64, i8 to i64, u8 to u64, or bool; little-endian.",
            "from an extension such as .f32");
    offset = syntax.optional("--offset BYTES", ValueType.LONG, "Raw files: header bytes to skip.");
    delimiter =
        syntax.optional(
            "--delimiter CHAR",
            Values.DELIMITER,
            "CSV: comma, semicolon, tab, space, or one character.");
    decimal = syntax.optional("--decimal MARK", Values.DECIMAL_MARK, "CSV: point or comma.");
    header =
        syntax.optional(
            "--header ANSWER",
            ValueType.SWITCH,
            "CSV: whether a line names the columns, yes or no.");
    skip =
        syntax.optional(
            "--skip LINES", Values.LINES, "CSV: lines to skip before the header or the first row.");
    encoding =
        syntax.optional(
            "--encoding NAME",
            Values.ENCODING,
            "CSV: such as utf-8, utf-16, windows-1251 or shift_jis.");
  }

  Input open(IoOptions io, Session session) {
    return open(io, session, null);
  }

  /// For a fit that treats gaps by this `rule`.
  Input openToFit(IoOptions io, Session session, Missing rule) {
    if (paths().contains(Input.STANDARD) || InputFiles.isPipe(paths())) {
      return open(io, session);
    }
    InputFiles files = InputFiles.of(paths(), io);
    InputOptions united = ShardUnion.options(files, options(io, null), rule, session.interrupted());
    return Input.of(files, united, session.interrupted());
  }

  /// `fit` is null unless the rows are for a model.
  Input open(IoOptions io, Session session, @Nullable StoredFit fit) {
    return Input.open(paths(), options(io, fit), session.in(), session.interrupted());
  }

  List<Path> paths() {
    return paths.value();
  }

  boolean transposes() {
    return transpose.orElse(false);
  }

  InputOptions options(IoOptions io, @Nullable StoredFit fit) {
    return options(this, io, fit);
  }

  /// These options, and those of an `earlier` command where none is given.
  InputOptions over(InputFlags earlier, IoOptions io) {
    return options(earlier, io, null);
  }

  private InputOptions options(InputFlags other, IoOptions io, @Nullable StoredFit fit) {
    List<String> codes =
        missing.given() == null && fit != null
            ? fit.summary().inputOrBlank().missingValues()
            : Values.names(missing.or(other.missing));
    return new InputOptions(
        InputFormats.named(format.or(other.format).orElse(AUTO)),
        new RawOptions(
            columns.or(other.columns).given(),
            type.or(other.type).given(),
            offset.or(other.offset).given()),
        new ColumnRequest(
            Values.names(select.or(other.select)),
            Values.names(ids.or(other.ids)),
            fit == null ? null : fit.columns().under(fit.missing())),
        new CsvOptions(
            delimiter.or(other.delimiter).given(),
            decimal.or(other.decimal).given(),
            header.or(other.header).given(),
            skip.or(other.skip).given(),
            encoding.or(other.encoding).given()),
        transposes() || other.transposes(),
        fit == null ? io : io.forWork(fit.work()).holding(fit.heldBytes()),
        new MissingValues(codes));
  }
}
