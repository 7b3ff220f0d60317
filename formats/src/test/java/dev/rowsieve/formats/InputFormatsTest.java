package dev.rowsieve.formats;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.open;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.table.ColumnRequest;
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

class InputFormatsTest {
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
    "434446010000000000000000, classic NetCDF",
    "0e0313010000000000000000, HDF4",
    "800495100000000000, pickle",
    "464541310000000000, Feather version 1",
    "d0cf11e0a1b11ae10000, spreadsheet",
    "425a683931415926000001, bzip2",
    "7b2261223a205b5b312c20325d5d7d0a, JSON document",
    "4d41544c414220352e30204d41542d66696c650000, scipy.io.loadmat",
    "4d41544c414220372e33204d41542d66696c650000, h5py",
    "580a000000030004, readRDS",
    "524458330a580a00000003, readRDS",
    "504b03041400000008000000000000000000000000000000000010000000646f6350726f70732f, read_excel",
    "3220330a6120000080bf0000803f00000040, word2vec's binary",
    "5b5b312c20325d2c205b332c20345d5d0a, JSON",
    "ff01020304050607, format is unknown"
  })
  void otherFormatsAreRefusedByName(String start, String finding) throws IOException {
    Path file = Files.write(folder.resolve("other"), HexFormat.of().parseHex(start));
    assertRefused(INPUT, finding, () -> open(file));
  }

  @ParameterizedTest
  @CsvSource({"auto, AUTO", "npy, NPY", "mtx, MTX", "safetensors, SAFETENSORS"})
  void checkpointsNameFormatsAsTheFirstReleaseDid(String name, String stored) {
    InputOptions options =
        new InputOptions(
            InputFormats.named(name),
            RawOptions.NONE,
            ColumnRequest.BY_TYPE,
            CsvOptions.AUTO,
            false,
            InputOptions.DEFAULTS.io());
    assertThat(options.meaning())
        .isEqualTo("[" + stored + ", null, null, 0, [], [], null, null, null, null, null, false]");
  }

  @Test
  void refusesOptionsThatWouldDoNothing() throws IOException {
    Path path = sample(OutputFormat.NPY);
    assertRefused(OPTION, "`select` needs named columns", () -> open(path, "a"));
    InputOptions raw =
        Matrices.options(
            new RawOptions(3, null, null), ColumnRequest.BY_TYPE, CsvOptions.AUTO, false);
    assertRefused(OPTION, "are for raw files", () -> Matrices.readAll(path, raw));
    assertRefused(
        OPTION, "`id` needs named columns", () -> Matrices.readAll(path, Matrices.withIds("a")));
    InputOptions csv =
        Matrices.options(
            RawOptions.NONE,
            ColumnRequest.BY_TYPE,
            new CsvOptions(';', null, null, null, null),
            false);
    assertRefused(OPTION, "are for CSV", () -> Matrices.readAll(path, csv));
  }

  @Test
  void refusesWhatIsNotAFile() {
    assertRefused(INPUT, "no such file", () -> open(folder.resolve("absent")));
    assertRefused(INPUT, "not a regular file", () -> open(folder));
  }
}
