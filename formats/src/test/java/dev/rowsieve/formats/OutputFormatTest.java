package dev.rowsieve.formats;

import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.ColumnRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputFormatTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "NPY, FLOAT32",
    "RAW, FLOAT64",
    "ARROW_LIST, FLOAT32",
    "ARROW_TABLE, FLOAT32",
    "ARROW_TABLE, FLOAT64",
    "PARQUET, FLOAT64"
  })
  void rowsReadBackInAnyOrderAndThreadsChangeNoByte(OutputFormat format, Precision precision)
      throws IOException {
    // More than one Arrow batch, with odd sizes throughout.
    RowSource rows = Recipe.of(33_001, 131, 2).withPrecision(precision).matrix();
    Path path = folder.resolve("three");
    format.write(path, rows, Resources.defaults().withThreads(3));
    format.write(folder.resolve("one"), rows, Resources.defaults().withThreads(1));
    assertThat(Files.mismatch(path, folder.resolve("one"))).isEqualTo(-1);

    InputOptions raw =
        Matrices.options(
            new RawOptions(rows.columnCount(), NumberType.of(rows.precision()), null),
            ColumnRequest.BY_TYPE,
            CsvOptions.AUTO,
            false);
    InputOptions options = format == OutputFormat.RAW ? raw : InputOptions.DEFAULTS;
    assertThat(Arrays.mismatch(Matrices.readAll(path, options).values(), read(rows))).isEqualTo(-1);
    if (!(InputFormats.open(FileSource.of(path, options.io()), options)
        instanceof FileMatrix written)) {
      return;
    }
    double[] expected = read(rows);
    assertThat(Arrays.mismatch(read(written.rows()), expected)).isEqualTo(-1);
    SplittableRandom random = new SplittableRandom(1);
    try (RowSource.Reader reader = written.rows().newReader()) {
      for (int i = 0; i < 100; i++) {
        int count = random.nextBoolean() ? 1 : random.nextInt(1, 200);
        int row = random.nextInt(33_001 - count);
        assertThat(read(written.rows(), reader, row, count))
            .isEqualTo(Arrays.copyOfRange(expected, row * 131, (row + count) * 131));
      }
    }
  }

  @Test
  void aCancelledWriteLeavesEarlierFilesAndNothingElse() throws IOException {
    SyntheticFiles files = SyntheticFiles.beside(Files.writeString(folder.resolve("a.npy"), "old"));
    Resources cancelled = Resources.defaults().withCancellation(() -> true);
    assertRefused(
        RowsieveException.Kind.CANCELLED,
        "cancelled",
        () -> files.write(Recipe.of(9, 3, 1), OutputFormat.NPY, true, cancelled));
    assertThat(folder.toFile().list()).containsExactly("a.npy");
    assertThat(files.matrix()).hasContent("old");
  }
}
