package dev.rowsieve.cli;

import dev.rowsieve.formats.InputFormat;
import dev.rowsieve.formats.InputOptions;
import dev.rowsieve.formats.input.Input;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.file.Path;
import java.util.List;

/// The inputs and the options that say how to read them.
final class InputFlags {
  private final Option<List<Path>> paths;
  private final Option<InputFormat> format;
  private final Option<Integer> columns;
  private final Option<NumberType> type;
  private final Option<Long> offset;
  private final Option<String> select;

  InputFlags(Syntax syntax) {
    paths =
        syntax.paths(
            "INPUT",
            "Files of .npy, Arrow IPC or raw rows, folders of such shards, or - for standard input.");
    format =
        syntax.optional(
            "--input-format FORMAT",
            Values.oneOf(InputFormat.values()),
            "npy, arrow, raw, or auto to tell from the content.",
            InputOptions.DEFAULTS.format());
    columns = syntax.optional("--columns N", Values.INTEGER, "Raw files: values in a row.");
    type =
        syntax.optional(
            "--dtype TYPE",
            Values.numberType(NumberType.values()),
            "Raw files: f16, f32, f64, i8 to i64, u8 to u64, or bool; little-endian.",
            "from an extension such as .f32");
    offset = syntax.optional("--offset BYTES", Values.LONG, "Raw files: header bytes to skip.");
    select =
        syntax.optional(
            "--select A,B",
            text -> text,
            "Tables: the columns to use, in this order.",
            "the one list column, or else all number columns");
  }

  Input open(IoOptions io, Session session) {
    String names = select.given();
    return Input.open(
        paths.value(),
        new InputOptions(
            format.orElse(InputOptions.DEFAULTS.format()),
            columns.given(),
            type.given(),
            offset.given(),
            names == null ? List.of() : List.of(names.split(",", -1)),
            io),
        session.in(),
        session.interrupted());
  }
}
