package dev.rowsieve.formats;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.matrix.FileMatrix;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/// Opens and reads matrices for tests.
public final class Matrices {
  /// What [#read] gives for a null.
  public static final double NULL = Double.NEGATIVE_INFINITY;

  private Matrices() {}

  public static FileMatrix open(Path path, String... select) {
    return open(path, IoMode.AUTO, select);
  }

  public static FileMatrix open(Path path, IoMode io, String... select) {
    return Inputs.open(
        path,
        new InputOptions(InputFormat.AUTO, null, null, null, List.of(select), IoOptions.of(io)));
  }

  /// Every value, row after row, read in runs that end at odd places.
  public static double[] read(RowSource rows) throws IOException {
    int width = rows.columnCount();
    double[] values = new double[Math.toIntExact(rows.rowCount() * width)];
    try (RowSource.Reader reader = rows.newReader()) {
      for (int row = 0, run = 1; row < rows.rowCount(); row += run, run = 2 * run + 1) {
        int count = (int) Math.min(run, rows.rowCount() - row);
        System.arraycopy(read(rows, reader, row, count), 0, values, row * width, count * width);
      }
    }
    return values;
  }

  public static double[] read(RowSource rows, RowSource.Reader reader, long firstRow, int count)
      throws IOException {
    Precision precision = rows.precision();
    double[] values = new double[count * rows.columnCount()];
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment target = arena.allocate((long) values.length * precision.bytes());
      reader.read(firstRow, count, target);
      for (int i = 0; i < values.length; i++) {
        values[i] = precision.isMissing(target, i) ? NULL : precision.get(target, i);
      }
    }
    return values;
  }

  public static void assertRefused(
      RowsieveException.Kind kind, String finding, ThrowingCallable call) {
    assertThatExceptionOfType(RowsieveException.class)
        .isThrownBy(call)
        .withMessageContaining(finding)
        .matches(e -> e.kind() == kind, "of kind " + kind);
  }
}
