package dev.rowsieve.formats.overview;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.kernel.RowCopier;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;

/// Reads single rows of a source as doubles.
public final class RowPicker {
  private RowPicker() {}

  /// Reads every row of a source, which must be small.
  public static List<double[]> all(RowSource source) throws IOException {
    List<double[]> rows = new ArrayList<>();
    forEach(
        source,
        LongStream.range(0, source.rowCount()).boxed().toList(),
        (_, row) -> rows.add(row.clone()));
    return rows;
  }

  /// Reads the rows with these ascending `numbers`. The array that `action` gets is reused.
  static void forEach(RowSource source, Iterable<Long> numbers, BiConsumer<Long, double[]> action)
      throws IOException {
    double[] row = new double[source.columnCount()];
    RowCopier copier = new RowCopier(source.precision(), row.length);
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = source.newReader()) {
      MemorySegment stored =
          arena.allocate((long) row.length * source.precision().bytes(), Long.BYTES);
      for (long number : numbers) {
        reader.read(number, 1, stored);
        action.accept(number, copier.load(stored, 0, row));
      }
    }
  }
}
