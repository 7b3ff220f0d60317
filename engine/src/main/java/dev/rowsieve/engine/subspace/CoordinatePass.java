package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.rows.Blocking;
import dev.rowsieve.engine.rows.Standardizer;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;

/// Forms Y = AΩ in memory, for a source that is small.
public final class CoordinatePass {
  private CoordinatePass() {}

  /// One array of coordinates for each row. `basis` is Ω, one direction a row.
  public static double[][] run(
      Workers workers, RowSource source, Standardizer standardizer, double[][] basis)
      throws IOException {
    Kernels kernels = Kernels.best(source.precision());
    Blocking blocking = Blocking.of(source);
    List<double[]> coordinates = new ArrayList<>();
    try (Arena shared = Arena.ofConfined()) {
      PackedBasis packed = new PackedBasis(kernels, shared, basis);
      AffineMap toStandard = standardizer.toMap(kernels, shared);
      Fold.Tasks<List<double[]>> tasks =
          arena -> {
            Panel raw = Panel.gapless(kernels, arena, blocking.blockRows(), source.columnCount());
            RangeBlock block = new RangeBlock(kernels, arena, blocking.blockRows(), packed);
            return Fold.Task.reading(
                source,
                (reader, first, count) -> {
                  reader.read(first, count, raw.memory());
                  toStandard.apply(raw, 0, count, block.rows, 0);
                  block.project(count);
                  List<double[]> rows = new ArrayList<>();
                  for (int row = 0; row < count; row++) {
                    rows.add(block.coordinates.row(row));
                  }
                  return rows;
                });
          };
      workers
          .forWidth(basis.length)
          .fold(source.rowCount(), blocking.blockRows(), Fold.of(tasks, coordinates::addAll));
    }
    return coordinates.toArray(new double[0][]);
  }
}
