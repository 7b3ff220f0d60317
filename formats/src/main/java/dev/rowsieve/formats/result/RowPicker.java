package dev.rowsieve.formats.result;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/// Reads single rows of a source as doubles.
final class RowPicker {
  private RowPicker() {}

  /// In the order of `numbers`.
  static List<double[]> whole(RowSource source, List<Long> numbers) throws IOException {
    Map<Long, double[]> rows = new HashMap<>();
    forEach(source, new TreeSet<>(numbers), (number, row) -> rows.put(number, row.clone()));
    return numbers.stream().map(number -> requireNonNull(rows.get(number))).toList();
  }

  /// The array that `action` gets is used again.
  static void forEach(RowSource source, SortedSet<Long> numbers, BiConsumer<Long, double[]> action)
      throws IOException {
    double[] row = new double[source.columnCount()];
    float[] floats = new float[row.length];
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = source.newReader()) {
      MemorySegment stored =
          arena.allocate((long) row.length * source.precision().bytes(), Long.BYTES);
      for (long number : numbers) {
        reader.read(number, 1, stored);
        if (source.precision() == Precision.FLOAT64) {
          MemorySegment.ofArray(row).copyFrom(stored);
        } else {
          MemorySegment.ofArray(floats).copyFrom(stored);
          widen(floats, row);
        }
        action.accept(number, row);
      }
    }
  }

  private static void widen(float[] floats, double[] row) {
    for (int column = 0; column < row.length; column++) {
      row[column] = floats[column];
    }
  }
}
