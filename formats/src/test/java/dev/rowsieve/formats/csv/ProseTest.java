package dev.rowsieve.formats.csv;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.table.ColumnRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// In the texts, `/` ends a line and `@` stands for some lines of sentences.
class ProseTest {
  private static final String SENTENCES =
      """
      These readings were taken on the roof of the old school
      and nobody has checked them since
      They may be copied freely as long as this note stays with them
      Ask the caretaker for the key
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(
        folder.resolve("text"), text.replace('/', '\n').replace("@", SENTENCES));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Terms of use//@1. Keep this notice with every copy/@2. Name the source in every paper/@",
        "@Written on May 3, 2021/@",
        "@@Written on May 3, 2021",
        "@@@@@@Take bread, and as much as/25, says the note/@",
        "@/1//@/2//@",
        "# Data//@| File | What it is |/|---|---|/| a | 400 by 64 faces |/| b | some 39 spectra |/@",
        "@| Run | Time | Size |/|---|---|---|/| a | 1.5 | 20 |/| b | 2.5 | 30 |/@@@@@@"
      })
  void runningTextIsRefused(String text) throws IOException {
    Path file = file(text);
    Matrices.assertRefused(INPUT, "this is prose, not a table", () -> Matrices.readAll(file));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@@a,b/1.5,2/3,4/",
        "@@a;b/1.5;2/3;4/@@@@@@@@",
        "@site,owner,note,a,b/x,y,z,1.5,2/u,v,w,3,4/@",
        "@@1.5\t2/3\t4/@",
        "@@a b/1.5 2/3 4/",
        "@@/1.5 2/3 4/"
      })
  void aShortTableAmongTitlesAndNotesIsRead(String text) throws IOException {
    assertThat(Matrices.readAll(file(text)).values()).containsExactly(1.5, 2, 3, 4);
  }

  @Test
  void aNamedDelimiterSettlesIt() throws IOException {
    CsvOptions comma = new CsvOptions(',', null, null, null, null);
    assertThat(
            Matrices.readAll(
                    file("@@Written on May 3, 2021"),
                    Matrices.options(RawOptions.NONE, ColumnRequest.BY_TYPE, comma, false))
                .values())
        .containsExactly(2021);
  }
}
