package dev.rowsieve.formats.format;

import dev.rowsieve.formats.matrix.NumberType;
import org.jspecify.annotations.Nullable;

/// The layout of a raw file, which does not state its own. Null stands for an option not given.
///
/// @param columns also the width of LIBSVM rows
/// @param type by default from an extension such as `.f32`
/// @param offset the bytes before the first row; 0 by default
public record RawOptions(
    @Nullable Integer columns, @Nullable NumberType type, @Nullable Long offset) {
  public static final RawOptions NONE = new RawOptions(null, null, null);

  boolean isGiven() {
    return columns != null || type != null || offset != null;
  }
}
