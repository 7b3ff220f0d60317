package dev.rowsieve.formats;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static dev.rowsieve.formats.Matrices.open;
import static dev.rowsieve.formats.Matrices.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.testing.SharedData;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
        assertRefused(INPUT, path + ": ", () -> open(path));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NPY", "ARROW_LIST", "ARROW_TABLE"})
  void anyDamagedByteGivesRowsOrARefusal(OutputFormat format) throws IOException {
    Path path = sample(format);
    byte[] whole = Files.readAllBytes(path);
    List<String> refusals = new ArrayList<>();
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      for (int at = 0; at < whole.length; at++) {
        for (int damaged : new int[] {0, 0x7f, 0xff, whole[at] + 1, whole[at]}) {
          file.seek(at);
          file.write(damaged);
          try {
            assertThat(read(open(path))).hasSizeLessThanOrEqualTo(15);
          } catch (RowsieveException e) {
            refusals.add(e.getMessage());
          }
        }
      }
    }
    assertThat(refusals).isNotEmpty().allMatch(message -> message.startsWith(path + ": "));
  }

  @ParameterizedTest
  @CsvSource({
    "arrow/stream_list_double.arrow, stream format",
    "arrow/lz4_linked_blocks.arrow, compressed",
    "arrow/polars_mpg_zstd.feather, compressed",
    "parquet/neuroghost_embeddings.parquet, Parquet",
    "classic/hbk.csv, CSV",
    "other/10x_v3_matrix.mtx.gz, gzip",
    "other/zuna_embeddings.safetensors, safetensors is not",
    "other/siftsmall_query.fvecs, format is unknown"
  })
  void otherFormatsAreRefusedByName(String name, String finding) {
    Path file = SharedData.file(name);
    assertRefused(INPUT, finding, () -> open(file));
  }

  @Test
  void refusesOptionsThatWouldDoNothing() throws IOException {
    Path path = sample(OutputFormat.NPY);
    assertRefused(OPTION, "--select needs named columns", () -> open(path, "a"));
    InputOptions raw =
        new InputOptions(InputFormat.AUTO, 3, null, null, List.of(), IoOptions.of(IoMode.AUTO));
    assertRefused(OPTION, "are for raw files", () -> Inputs.open(path, raw));
  }

  @Test
  void refusesWhatIsNotAFile() {
    assertRefused(INPUT, "no such file", () -> open(folder.resolve("absent")));
    assertRefused(INPUT, "not a regular file", () -> open(folder));
  }
}
