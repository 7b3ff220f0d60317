package dev.rowsieve.formats;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.open;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.csv.CsvOptions;
import dev.rowsieve.formats.table.Wanted;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class InputsTest {
  @TempDir Path folder;

  private Path sample(OutputFormat format) throws IOException {
    Path path = folder.resolve("sample");
    format.write(path, Recipe.of(5, 3, 1).matrix(), Resources.defaults());
    return path;
  }

  @ParameterizedTest
  @EnumSource(names = {"NPY", "ARROW_LIST", "ARROW_TABLE"})
  void everyTruncationIsRefused(OutputFormat format) throws IOException {
    Path path = sample(format);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      for (long length = file.length() - 1; length >= 0; length--) {
        file.setLength(length);
        assertRefused(INPUT, path + ": ", () -> Matrices.readAll(path));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "894844460d0a1a0a00000000, HDF5",
    "800495100000000000, pickle",
    "464541310000000000, Feather version 1",
    "d0cf11e0a1b11ae10000, spreadsheet",
    "425a683931415926000001, bzip2",
    "7b2261223a205b312c20325d7d0a, JSON",
    "ff01020304050607, format is unknown"
  })
  void otherFormatsAreRefusedByName(String start, String finding) throws IOException {
    Path file = Files.write(folder.resolve("other"), HexFormat.of().parseHex(start));
    assertRefused(INPUT, finding, () -> open(file));
  }

  @Test
  void refusesOptionsThatWouldDoNothing() throws IOException {
    Path path = sample(OutputFormat.NPY);
    assertRefused(OPTION, "--select needs named columns", () -> open(path, "a"));
    InputOptions raw =
        Matrices.options(new RawOptions(3, null, null), Wanted.BY_TYPE, CsvOptions.AUTO, false);
    assertRefused(OPTION, "are for raw files", () -> Matrices.readAll(path, raw));
    assertRefused(
        OPTION, "--id needs named columns", () -> Matrices.readAll(path, Matrices.withIds("a")));
    InputOptions csv =
        Matrices.options(
            RawOptions.NONE, Wanted.BY_TYPE, new CsvOptions(';', null, null, null, null), false);
    assertRefused(OPTION, "are for CSV", () -> Matrices.readAll(path, csv));
  }

  @Test
  void refusesWhatIsNotAFile() {
    assertRefused(INPUT, "no such file", () -> open(folder.resolve("absent")));
    assertRefused(INPUT, "not a regular file", () -> open(folder));
  }
}
