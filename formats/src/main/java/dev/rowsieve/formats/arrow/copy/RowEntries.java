package dev.rowsieve.formats.arrow.copy;

import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/// Finds the entries of one array that belong to a row of the batch.
@FunctionalInterface
interface RowEntries {
  /// Those of a top-level field.
  RowEntries ONE_EACH = row -> new Range(row, row + 1);

  /// For a type whose children are never edited.
  RowEntries NONE = _ -> null;

  record Range(long from, long to) {}

  /// Null if a struct or a list on the way is null.
  @Nullable Range of(long row);

  /// These entries, in the rows in which all of them are valid.
  default RowEntries where(LongPredicate isValid) {
    return row -> {
      Range range = of(row);
      if (range == null) {
        return null;
      }
      for (long entry = range.from; entry < range.to; entry++) {
        if (!isValid.test(entry)) {
          return null;
        }
      }
      return range;
    };
  }

  /// The items of lists that have `size` each.
  default RowEntries times(int size) {
    return row -> {
      Range range = of(row);
      return range == null ? null : new Range(range.from * size, range.to * size);
    };
  }

  /// The items of lists whose offsets have `size` bytes.
  default RowEntries through(BufferReader offsets, int size) {
    return row -> {
      Range range = of(row);
      return range == null
          ? null
          : new Range(offsets.integer(range.from, size), offsets.integer(range.to, size));
    };
  }
}
