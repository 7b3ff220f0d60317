package dev.rowsieve.formats.raw;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.InputFormats;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.FileRows;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.table.ColumnRequest;
import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RawInputTest {
  @TempDir Path folder;

  private FileRows openRaw(String name, Integer columns, NumberType type, Long offset) {
    InputOptions options =
        Matrices.options(
            new RawOptions(columns, type, offset), ColumnRequest.BY_TYPE, CsvOptions.AUTO, false);
    return ((FileMatrix)
            InputFormats.open(FileSource.of(folder.resolve(name), options.io()), options))
        .rows();
  }

  @Test
  void readsRowsAfterAnUnalignedHeader() throws Exception {
    NumPy.run(folder, "open('a.bin', 'wb').write(b'PAR1x' + np.arange(6, dtype='<f8').tobytes())");
    FileRows matrix = openRaw("a.bin", 3, NumberType.FLOAT64, 5L);
    assertThat(matrix.rowCount()).isEqualTo(2);
    assertThat(read(matrix)).containsExactly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void theExtensionGivesTheTypeUnlessTheUserDoes() throws IOException {
    Files.write(folder.resolve("a.f64"), new byte[64]);
    assertThat(openRaw("a.f64", 2, null, null).rowCount()).isEqualTo(4);
    assertThat(openRaw("a.f64", 2, NumberType.FLOAT32, null).rowCount()).isEqualTo(8);
  }

  @Test
  void refusesAShapeThatIsIncompleteOrDoesNotFit() throws IOException {
    Files.write(folder.resolve("a"), new byte[4100]);
    NumberType type = NumberType.FLOAT32;
    assertRefused(
        INPUT,
        "4,100 bytes is not a whole number of rows of 8 float32 values (4 left over)",
        () -> openRaw("a", 8, type, null));
    assertRefused(INPUT, "skips all 4100 bytes", () -> openRaw("a", 8, type, 4100L));
    assertRefused(INPUT, "format is unknown", () -> openRaw("a", null, null, null));
    assertRefused(OPTION, "Pass `dtype`", () -> openRaw("a", 8, null, null));
    assertRefused(OPTION, "Pass `columns`", () -> openRaw("a", null, type, null));
    assertRefused(OPTION, "`columns` must be", () -> openRaw("a", 0, type, null));
    assertRefused(OPTION, "`offset` must be", () -> openRaw("a", 8, type, -4L));
  }

  @Test
  void textIsNotTakenForRawRows() throws IOException {
    Files.writeString(folder.resolve("a"), "1,2\n3,4\n");
    assertRefused(OPTION, "looks like csv", () -> openRaw("a", 2, NumberType.FLOAT32, null));
  }
}
