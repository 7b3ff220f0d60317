package dev.rowsieve.formats;

import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.matrix.NumberType;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// How to read an input. Null means that the user did not say.
///
/// @param columns of a raw file
/// @param type of a raw file; by default from an extension such as `.f32`
/// @param offset the bytes before a raw file's first row; 0 by default
/// @param select the table columns to use, in this order; empty to choose by type
public record InputOptions(
    InputFormat format,
    @Nullable Integer columns,
    @Nullable NumberType type,
    @Nullable Long offset,
    List<String> select,
    IoOptions io) {

  public static final InputOptions DEFAULTS =
      new InputOptions(InputFormat.AUTO, null, null, null, List.of(), IoOptions.of(IoMode.AUTO));

  public InputOptions {
    select = List.copyOf(select);
  }

  public InputOptions selecting(List<String> names) {
    return new InputOptions(format, columns, type, offset, names, io);
  }

  /// The options that decide which numbers are read. Checkpoints store a digest of it, so an option
  /// that is added must leave the text of its default as it is.
  public String meaning() {
    return columns + " " + type + " " + Objects.requireNonNullElse(offset, 0L) + " " + select;
  }

  boolean describesRawFile() {
    return columns != null || type != null || offset != null;
  }
}
