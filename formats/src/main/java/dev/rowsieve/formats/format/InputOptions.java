package dev.rowsieve.formats.format;

import dev.rowsieve.formats.bytes.IoMode;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.formats.table.ModelColumns;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// How to read an input.
///
/// @param format null to recognise it from the content
/// @param transpose whether each file's columns are the rows
public record InputOptions(
    @Nullable InputFormat format,
    RawOptions raw,
    ColumnRequest wanted,
    CsvOptions csv,
    boolean transpose,
    IoOptions io,
    MissingValues missing) {
  public static final InputOptions DEFAULTS =
      new InputOptions(
          null,
          RawOptions.NONE,
          ColumnRequest.BY_TYPE,
          CsvOptions.AUTO,
          false,
          IoOptions.of(IoMode.AUTO),
          MissingValues.NONE);

  public InputOptions(
      @Nullable InputFormat format,
      RawOptions raw,
      ColumnRequest wanted,
      CsvOptions csv,
      boolean transpose,
      IoOptions io) {
    this(format, raw, wanted, csv, transpose, io, MissingValues.NONE);
  }

  public InputOptions selecting(List<String> names) {
    return requesting(new ColumnRequest(names, wanted.ids(), wanted.fitted()));
  }

  public InputOptions requesting(ColumnRequest columns) {
    return new InputOptions(format, raw, columns, csv, transpose, io, missing);
  }

  public InputOptions withFormat(InputFormat other) {
    return new InputOptions(other, raw, wanted, csv, transpose, io, missing);
  }

  /// The width of rows that do not state their own: `--columns`, or else the model's, or else null.
  public @Nullable Integer columnCount() {
    ModelColumns model = wanted.fitted();
    return raw.columns() == null && model != null
        ? Integer.valueOf(model.columnCount())
        : raw.columns();
  }

  /// The options that decide what is read. Checkpoints store a digest of it, so an option that is
  /// added must leave the text of its default as it is.
  public String meaning() {
    return Arrays.asList(
            format == null ? "AUTO" : format.name().toUpperCase(Locale.ROOT),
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
        + (missing.given().isEmpty() ? "" : " missing " + String.join("\0", missing.given()));
  }
}
