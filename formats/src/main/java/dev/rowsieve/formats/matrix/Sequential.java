package dev.rowsieve.formats.matrix;

import java.util.function.Function;

/// A matrix whose rows can only be had in order, or are costly to decode.
///
/// @param opener starts on the first row
public record Sequential(Description description, Function<Reading, Feed> opener) implements Part {
  /// A matrix with no rows.
  public static Sequential empty(String format) {
    return new Sequential(
        new Description(format, 0, 0, NumberType.FLOAT32),
        reading -> new BatchFeed(0, reading, () -> null));
  }
}
