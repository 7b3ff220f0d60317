package dev.rowsieve.formats.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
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

class SparseInputTest {
  private static final InputOptions TRANSPOSED =
      Matrices.options(RawOptions.NONE, ColumnRequest.BY_TYPE, CsvOptions.AUTO, true);

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('/', '\n'));
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate real general/% note/2 3 4/2 1 5/1 3 1.5/2 1 -1/1 1 2, 2 0 1.5 4 0 0",
    "coordinate pattern symmetric/2 2 2/1 1/2 1, 1 1 1 0",
    "coordinate integer skew-symmetric/2 2 1/2 1 3, 0 -3 3 0",
    "array real general/2 2/1/2/3/4, 1 3 2 4",
    "array real symmetric/2 2/1/2/3, 1 2 2 3",
    "array real skew-symmetric/3 3/1/2/3, 0 -1 -2 1 0 -3 2 3 0"
  })
  void readsEachKindOfMatrixMarket(String text, String values) throws IOException {
    assertThat(Matrices.readAll(file("a", "%%MatrixMarket matrix " + text)).values())
        .isEqualTo(Arrays.stream(values.split(" ", -1)).mapToDouble(Double::parseDouble).toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate real general/2 2 2/1 1 1, promises 2 entries",
    "coordinate real general/2 2 1/1 1 1/2 2 1, more follow",
    "coordinate real general/2 2 999999999999/1 1 1, room for fewer",
    "coordinate real general/2 2 2/1 1 1/3 1 1, line 4",
    "coordinate complex general/1 1 1/1 1 1 1, complex"
  })
  void refusesABadMatrixMarketFile(String text, String finding) {
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        finding,
        () -> Matrices.readAll(file("a", "%%MatrixMarket matrix " + text)));
  }

  @Test
  void libsvmCountsFromOneUnlessAnyShardHasAZero() throws IOException {
    Path first = file("a", "1 qid:3 2:5 1:1 # note/-1/0,2 3:7");
    assertThat(Matrices.readAll(first).values()).containsExactly(1, 5, 0, 0, 0, 0, 0, 0, 7);
    assertThat(Matrices.readAll(first, TRANSPOSED).values())
        .containsExactly(1, 0, 0, 5, 0, 0, 0, 0, 7);
    file("b", "1 0:9");
    assertThat(Matrices.readAll(folder).values())
        .containsExactly(0, 1, 5, 0, 0, 0, 0, 0, 0, 0, 0, 7, 9, 0, 0, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1:1.0 1:1.5 2:4/0:0.5 2:3|1.5 4 0 3",
        "-1:2 1:1.5/+1:0.5 2:3|1.5 0 0 3",
        "0:2 qid:1 1:1.5/1:0.5 qid:1 2:3/1:1 qid:2|1.5 0 0 3 0 0",
        "0 1:1.5/1 1:2/0:0.5 2:3|1.5 0 2 0 0 3",
        "0,1:2 1:1.5/ 2:3/ qid:4 1:7|1.5 0 0 3 7 0",
        "1:1.5 2:4/1:2 2:3|1.5 4 2 3",
        "# Column indices are zero-based/1 1:1.5/0,2 2:3|0 1.5 0 0 0 3",
        "# Column indices are one-based/1 2:1.5/0 2:3|0 1.5 0 3"
      })
  void libsvmHonoursWeightsQueriesAndAStatedBase(String text, String values) throws IOException {
    Matrices.Read found = Matrices.readAll(file("a", text));
    assertThat(found.values())
        .isEqualTo(Arrays.stream(values.split(" ", -1)).mapToDouble(Double::parseDouble).toArray());
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void libsvmSaysIfAFirstPairCouldBeAWeightedLabel() throws IOException {
    assertThat(Matrices.readAll(file("a", "0:2 3:1/1:0.5 4:1/0:1 2:5")).warnings())
        .singleElement()
        .asString()
        .contains("label:weight");
  }

  @Test
  void libsvmRefusesAZeroWhereIndicesAreSaidToCountFromOne() throws IOException {
    String stated = "# Column indices are one-based/1 1:5/";
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        "line 3",
        () -> Matrices.readAll(file("a", stated + "1 0:2")));
    file("a", stated);
    file("b", "1 0:2");
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT, "another counts from 0", () -> Matrices.readAll(folder));
  }

  @Test
  void sortsMoreEntriesThanFitInMemory() throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    int entries = 600_000;
    double[] expected = new double[3000 * 200];
    StringBuilder text =
        new StringBuilder(
            "%%MatrixMarket matrix coordinate integer general\n200 3000 " + entries + "\n");
    for (int i = 0; i < entries; i++) {
      int row = i < 5000 ? i / 10 : random.nextInt(2990);
      int column = random.nextInt(200);
      expected[row * 200 + column] += i % 7;
      text.append(column + 1).append(' ').append(row + 1).append(' ').append(i % 7).append('\n');
    }
    assertThat(
            Arrays.mismatch(
                Matrices.readAll(file("a", text.toString()), TRANSPOSED).values(), expected))
        .isNegative();
  }
}
