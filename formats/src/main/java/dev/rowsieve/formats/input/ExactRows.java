package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.matrix.NumberType;

/// Rows as the engine's readers deliver them.
///
/// @param type what the values are: that of the source's precision, or else 64-bit integers, which
///   no float type holds
public record ExactRows(RowSource source, NumberType type) {
  public static ExactRows of(RowSource source) {
    return new ExactRows(source, NumberType.of(source.precision()));
  }
}
