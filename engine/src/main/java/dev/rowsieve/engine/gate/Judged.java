package dev.rowsieve.engine.gate;

import dev.rowsieve.engine.pass.Measures;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.RowFilter;
import dev.rowsieve.engine.spill.Figures;
import java.lang.foreign.Arena;

/// Stored figures under a gate. Flags and scores are worked out as they are read, never stored.
public record Judged(RowFigures figures, Gate gate) implements RowFilter {
  @Override
  public Reader newReader(Arena arena, int maxRows) {
    RowFigures.Reader reader = figures.newReader(arena, maxRows);
    byte[] flags = new byte[maxRows];
    return (firstRow, count) -> {
      gate.flag(reader.read(firstRow, count), firstRow, count, flags);
      return flags;
    };
  }

  /// The norms, with NaN for each flagged row.
  Figures retainedNorms() {
    return view((rows, flags, count) -> blank(rows.norms(), flags, count));
  }

  /// The misfits, with NaN for each flagged row.
  Figures retainedMisfits() {
    return view((rows, flags, count) -> blank(rows.misfits(), flags, count));
  }

  Figures scores() {
    return view(
        (rows, flags, count) -> {
          for (int row = 0; row < count; row++) {
            rows.norms()[row] = gate.score(rows, row);
          }
          return rows.norms();
        });
  }

  private static double[] blank(double[] values, byte[] flags, int count) {
    for (int row = 0; row < count; row++) {
      values[row] = flags[row] == 0 ? values[row] : Double.NaN;
    }
    return values;
  }

  @FunctionalInterface
  private interface Derivation {
    double[] apply(Measures rows, byte[] flags, int count);
  }

  private Figures view(Derivation derivation) {
    return new Figures() {
      @Override
      public long rowCount() {
        return figures.rowCount();
      }

      @Override
      public Figures.Reader newReader(Arena arena, int maxRows) {
        RowFigures.Reader reader = figures.newReader(arena, maxRows);
        byte[] flags = new byte[maxRows];
        return (firstRow, count) -> {
          Measures rows = reader.read(firstRow, count);
          gate.flag(rows, firstRow, count, flags);
          return derivation.apply(rows, flags, count);
        };
      }
    };
  }
}
