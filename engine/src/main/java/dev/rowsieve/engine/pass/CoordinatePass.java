package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import java.io.IOException;
import java.lang.foreign.Arena;

/// Forms Y = AΩ in memory, for a source that is small.
public final class CoordinatePass {
  private CoordinatePass() {}

  /// One array of coordinates for each row. `basis` is Ω, one direction a row.
  public static double[][] run(RowSource source, Frame frame, double[][] basis) throws IOException {
    Kernels kernels = Kernels.best(source.precision());
    int blockRows = Blocking.of(source).blockRows();
    double[][] coordinates = new double[Math.toIntExact(source.rowCount())][];
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = source.newReader()) {
      Panel raw = Panel.gapless(kernels, arena, blockRows, source.columnCount());
      RangeBlock block =
          new RangeBlock(kernels, arena, blockRows, new PackedBasis(kernels, arena, basis));
      AffineMap toFrame = frame.toMap(kernels, arena);
      for (int first = 0; first < coordinates.length; first += blockRows) {
        int count = Math.min(blockRows, coordinates.length - first);
        reader.read(first, count, raw.memory());
        toFrame.apply(raw, 0, count, block.rows, 0);
        block.project(count);
        for (int row = 0; row < count; row++) {
          coordinates[first + row] = block.coordinates.row(row);
        }
      }
    }
    return coordinates;
  }
}
