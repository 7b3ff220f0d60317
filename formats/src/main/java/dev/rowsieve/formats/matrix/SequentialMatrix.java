package dev.rowsieve.formats.matrix;

import java.util.function.Function;

/// A matrix whose rows can only be had in order, or are costly to decode.
///
/// @param opener starts on the first row
public record SequentialMatrix(Description description, Function<ReadContext, RowFeed> opener)
    implements StoredMatrix {
  /// A matrix with no rows.
  public static SequentialMatrix empty(String format) {
    return new SequentialMatrix(
        new Description(format, 0, 0, NumberType.FLOAT32),
        context -> new BatchFeed(0, context, () -> null));
  }
}
