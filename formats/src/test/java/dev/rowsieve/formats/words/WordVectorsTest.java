package dev.rowsieve.formats.words;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.formats.Matrices.NULL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.InputOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WordVectorsTest {
  private static final List<String> AWKWARD =
      List.of(
          "\"",
          ",",
          "#",
          "\"quoted\"",
          "1990",
          "0.5",
          "nan",
          ". . .",
          "at a@b.c",
          "route 66",
          "",
          "a\u00A0b",
          "x\ty",
          "na\u00EFve",
          "[1,2]",
          "3:4",
          "total");

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("vectors"), text.replace('/', '\n'));
  }

  @ParameterizedTest
  @CsvSource({"false, '', 0", "true, '', 0", "true, ' ', 9", "false, '\r', 2", "false, '', 4"})
  void everyTokenIsTheIdOfItsVector(boolean counted, String lineEnd, int firstToken)
      throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<String> tokens = new ArrayList<>();
    DoubleStream.Builder values = DoubleStream.builder();
    StringBuilder text = new StringBuilder(counted ? "20000 5\n" : "");
    for (int row = 0; row < 20_000; row++) {
      tokens.add(row % 3 == 0 ? AWKWARD.get((firstToken + row / 3) % AWKWARD.size()) : "w" + row);
      text.append(tokens.getLast());
      for (double value : random.doubles(5, -1, 1).toArray()) {
        values.add(value);
        text.append(' ').append(value);
      }
      text.append(lineEnd).append('\n');
    }
    Path file = file(text.toString());
    double[] expected = values.build().toArray();
    for (Matrices.Read found :
        List.of(Matrices.readAll(file), Matrices.readPiped(file, InputOptions.DEFAULTS))) {
      assertThat(Arrays.mismatch(found.values(), expected)).isNegative();
      assertThat(found.ids()).isEqualTo(tokens);
      assertThat(found.warnings()).isEmpty();
    }
  }

  @Test
  void manyTokensOfAShortFileMayHoldSpaces() throws IOException {
    assertThat(Matrices.readAll(file("a -1.5 2/. . . 3 4/b 1 1/at a@b.c 5 7/c 2 0")).ids())
        .containsExactly("a", ". . .", "b", "at a@b.c", "c");
  }

  @Test
  void aCountLineMakesTokensOfNumbers() throws IOException {
    Matrices.Read found = Matrices.readAll(file("2 2/17 0.5 1/4 2 3"));
    assertThat(found.values()).containsExactly(0.5, 1, 2, 3);
    assertThat(found.ids()).containsExactly("17", "4");
  }

  @Test
  void aVectorOfTheWrongLengthIsARowOfMissingValuesWithAWarning() throws IOException {
    Matrices.Read found = Matrices.readAll(file("10 2/a 0.5/b 0.5 1.5 2.5/" + "c 1 -2/".repeat(8)));
    assertThat(found.values()).startsWith(NULL, NULL, NULL, NULL, 1, -2);
    assertThat(found.ids()).startsWith("a", "b", "c");
    assertThat(found.warnings())
        .singleElement()
        .asString()
        .contains("line 2 (1 value, not 2), line 3 (3 values, not 2)");
  }

  @Test
  void fewerVectorsThanPromisedAreRefused() {
    Matrices.assertRefused(
        INPUT, "promises 3 vectors, but 2", () -> Matrices.readAll(file("3 2/a 1 2/b 3 4/")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name a b/x -1.5 2/y 3 4/z 1 1/w 2 2",
        "land 2019 2020 2021/x -1.5 2 9/y 3 4 1",
        "cat -1.5 2/cat 3 4/cat 1 1",
        "10:00 -1.5 2/10:01 3 4",
        "-1.5 2 7/3 4 1",
        "2 3/1 -2 3/4 5 7"
      })
  void tablesStayTables(String text) throws IOException {
    assertThat(Matrices.readAll(file(text)).description().format()).isEqualTo("csv");
  }

  @Test
  void aShardThatCouldBeATableIsReadLikeTheFirst() throws IOException {
    Files.writeString(folder.resolve("1"), "a -1.5 2\nb 3 4\n");
    Files.writeString(folder.resolve("2"), "c 5 7\n");
    Matrices.Read found = Matrices.readAll(folder);
    assertThat(found.values()).containsExactly(-1.5, 2, 3, 4, 5, 7);
    assertThat(found.ids()).containsExactly("a", "b", "c");
  }
}
