package dev.rowsieve.formats;

import dev.rowsieve.formats.csv.CsvOptions;
import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.table.Wanted;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/// How to read an input.
///
/// @param transpose whether each file's columns are the rows
public record InputOptions(
    InputFormat format,
    RawOptions raw,
    Wanted wanted,
    CsvOptions csv,
    boolean transpose,
    IoOptions io) {
  public static final InputOptions DEFAULTS =
      new InputOptions(
          InputFormat.AUTO,
          RawOptions.NONE,
          Wanted.BY_TYPE,
          CsvOptions.AUTO,
          false,
          IoOptions.of(IoMode.AUTO));

  public InputOptions selecting(List<String> names) {
    return new InputOptions(
        format, raw, new Wanted(names, wanted.ids(), wanted.fitted()), csv, transpose, io);
  }

  /// The options that decide what is read. Checkpoints store a digest of it, so an option that is
  /// added must leave the text of its default as it is.
  public String meaning() {
    return Arrays.asList(
            format,
            raw.columns(),
            raw.type(),
            Objects.requireNonNullElse(raw.offset(), 0L),
            wanted.select(),
            wanted.ids(),
            csv.delimiter(),
            csv.decimal(),
            csv.header(),
            csv.skip(),
            csv.encoding(),
            transpose)
        .toString();
  }
}
