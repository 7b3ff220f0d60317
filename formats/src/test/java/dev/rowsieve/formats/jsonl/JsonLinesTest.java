package dev.rowsieve.formats.jsonl;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static dev.rowsieve.engine.RowsieveException.Kind.OPTION;
import static dev.rowsieve.formats.Matrices.NULL;
import static dev.rowsieve.formats.Matrices.assertRefused;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.MissingValues;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.table.ColumnRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// In the texts, `'` is a quote and `/` ends a line.
class JsonLinesTest {
  /// More than the first lines that are surveyed.
  private static final int MANY = 40_000;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('\'', '"').replace('/', '\n'));
  }

  private Matrices.Read read(String text, String... select) throws IOException {
    return Matrices.readAll(file("rows", text), select);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'v':[1,2              | broken JSON, and is read as a row of missing values: line 40002 (it ends early).
          {'v':[1,2]}{'v':[1,2]} | line 40002 ('{' at byte 12)
          {'v':[1,02]}           | line 40002 ('0' at byte 9)
          {'v':[1,2],'t':'a\\q'} | line 40002 ('q' at byte 19)
          [1,2]                  | line 40002 ('[' at byte 1)
          {'v':[1,2,3]}          | line 40002 (3 values, not 2)
          {'v':[1,[2]]}          | line 40002 (in its inner lists)
          {'v':'failed'}         | line 40002 ('failed' in 'v')
          {'v':7}                | line 40002 ('7' in 'v')
          {'v':null}             |
          {'v':NaN}              |
          {'v':[]}               |
          {}                     |
          """)
  void aLineWithNoVectorIsARowOfMissingValues(String line, String warning) throws IOException {
    Matrices.Read found = read("{'v':[5,6]}/".repeat(MANY) + "/" + line + "/{'v':[7,8]}");
    assertThat(found.values()).hasSize(2 * MANY + 4).endsWith(5, 6, NULL, NULL, 7, 8);
    assertThat(found.warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.contains(warning));
  }

  @Test
  void aBrokenLineKeepsOnlyWholeIds() throws IOException {
    String text = "5]}/{'n':1,'v':[1,2]}/{'n':2,'v':[1/{'n':3/" + "{'n':4e0,'v':[3,4]}/".repeat(2);
    Matrices.Read found = Matrices.readAll(file("rows", text), Matrices.withIds("n"));
    assertThat(found.ids()).containsExactly(null, "1", "2", null, "4e0", "4e0");
  }

  @Test
  void nestingBeyondTheLimitBreaksOnlyItsLine() throws IOException {
    Matrices.Read found = read("{'v':[1,2]}/{'v':" + "[".repeat(100_000) + "/{'v':[3,4]}");
    assertThat(found.values()).containsExactly(1, 2, NULL, NULL, 3, 4);
    assertThat(found.warnings()).singleElement().asString().contains("nested over 64 deep");
  }

  @Test
  void nestedNumbersAreReadByTheirPaths() throws IOException {
    String text = "{'t':1,'m':{'a':2,'b':{'c':3}}}/{'m':{'b':{'c':6},'a':5},'t':4}/{'t':7,'m':0}";
    assertThat(read(text).values()).containsExactly(1, 4, 7);
    assertThat(read(text, "m.b.c", "m.a").values()).containsExactly(3, 2, 6, 5, NULL, NULL);
  }

  @Test
  void tokensTagsAndMapsDoNotHideTheVector() throws IOException {
    String weights = IntStream.range(0, 9000).mapToObj(i -> "'w" + i + "':1").collect(joining(","));
    String line = "{'map':{" + weights + "},'tags':['1','2','3'],'tokens':[%s],'m':{'v':[0.5,1]}}/";
    Matrices.Read found = read(line.formatted("1,2") + line.formatted("1,2,3"));
    assertThat(found.values()).containsExactly(0.5, 1, 0.5, 1);
  }

  @Test
  void namedNumbersAndWordsAreMissing() throws IOException {
    InputOptions options =
        new InputOptions(
            null,
            RawOptions.NONE,
            ColumnRequest.BY_TYPE,
            CsvOptions.AUTO,
            false,
            InputOptions.DEFAULTS.io(),
            new MissingValues(List.of("-200", "err")));
    Path file = file("rows", "{'a':1,'b':'ERR'}/{'a':-200,'b':'ERR'}/{'a':'2.5','b':3}");
    Matrices.Read found = Matrices.readAll(file, options);
    assertThat(found.values()).containsExactly(1, NULL, NULL, NULL, 2.5, 3);
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  void numbersThatComeLateAreNamedAndCanBeSelected() throws IOException {
    String text = "{'a':1,'b':null}/".repeat(MANY) + "{'a':2,'b':3,'c':4}";
    assertThat(read(text).warnings())
        .hasSize(2)
        .anyMatch(warning -> warning.endsWith("line 40001 ('b')."))
        .anyMatch(warning -> warning.endsWith("line 40001 ('c')."));
    assertThat(read(text, "b", "c").values()).endsWith(NULL, NULL, 3, 4);
  }

  @Test
  void severalVectorsInALineAreNeverTakenForOne() throws IOException {
    String one = "{'n':1,'data':[{'v':[1.5,2]}]}/";
    String two = "{'n':1,'data':[{'v':[1.5,2]},{'v':[3,4]}]}/";
    Matrices.Read found = read(one.repeat(20) + two);
    assertThat(found.values()).endsWith(1.5, 2, NULL, NULL);
    assertThat(found.warnings()).singleElement().asString().contains("line 21 ('data')");
    assertRefused(INPUT, "'data.v' (several in a line)", () -> read(one + two));
  }

  @Test
  void aTransposedImageIsNoRow() throws IOException {
    Matrices.Read found = read("{'v':[[1,2,3],[4,5,6]]}/".repeat(3) + "{'v':[[1,4],[2,5],[3,6]]}");
    assertThat(found.values()).endsWith(6, NULL, NULL, NULL, NULL, NULL, NULL);
  }

  @Test
  void bareListsAreRowsIfTheNameSaysJsonLines() throws IOException {
    Matrices.Read found = Matrices.readAll(file("rows.jsonl", "[1, 2]/[3, null]/"));
    assertThat(found.description().format()).isEqualTo("jsonl");
    assertThat(found.values()).containsExactly(1, 2, 3, NULL);
  }

  @Test
  void aShardOfNullsFollowsTheFirstOnesVectors() throws IOException {
    file("a.jsonl", "{'n':1,'v':[1,2]}/");
    file("b.jsonl", "{'n':2,'v':null}/");
    assertThat(Matrices.readAll(folder).values()).containsExactly(1, 2, NULL, NULL);
  }

  @Test
  void refusalsNameTheWayOut() {
    assertRefused(INPUT, "line 1 (it ends early). JSON Lines has", () -> read("{/ 'a': [1, 2]/}/"));
    assertRefused(INPUT, "a JSON document in one line", () -> read("{'data':[[1,2],[3,4]]}"));
    assertRefused(INPUT, "jq -c", () -> read("[{'a':1},/{'a':2}]"));
    assertRefused(OPTION, "Choose one with", () -> read("{'u':[1,2],'v':[3,4]}/".repeat(2)));
    assertRefused(OPTION, "Choose from 'a' (number)", () -> read("{'a':1}/{'a':2}", "b"));
    String encoded = "{'index':0,'embedding':'" + "AACA".repeat(64) + "'}/";
    assertRefused(INPUT, "'embedding' (base64 text)", () -> read(encoded.repeat(2)));
  }
}
