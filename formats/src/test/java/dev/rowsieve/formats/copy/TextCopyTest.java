package dev.rowsieve.formats.copy;

import static dev.rowsieve.engine.RowsieveException.Kind.INPUT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.copy.FormatCopies.Choice;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.table.ColumnRequest;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Texts are built line by line, so the lines that a copy must have are known without a reader.
class TextCopyTest {
  private record Line(String text, boolean isRow) {}

  @TempDir Path folder;

  private final List<Line> lines = new ArrayList<>();
  private final Random random = new Random(1);

  private void row(String text) {
    lines.add(new Line(text, true));
  }

  private void other(String text) {
    lines.add(new Line(text, false));
  }

  private long rowCount() {
    return lines.stream().filter(Line::isRow).count();
  }

  private String text(RowChoice rows) {
    StringBuilder text = new StringBuilder();
    long row = 0;
    for (Line line : lines) {
      text.append(!line.isRow() || rows.takes(row++) ? line.text() : "");
    }
    return text.toString();
  }

  private List<Choice> choices() {
    long count = rowCount();
    Choice ends = new Choice(count, row -> row == 0 || row == count - 1);
    Choice some = Choice.seeded(count, 0.8, 2);
    Choice all = new Choice(count, _ -> true);
    return List.of(all, all.complement(), some, some.complement(), ends, ends.complement());
  }

  private void assertCopies(Function<String, byte[]> encode, InputOptions options)
      throws IOException {
    Path file = Files.write(folder.resolve("text"), encode.apply(text(choices().getFirst())));
    for (Choice rows : choices()) {
      List<String> warnings = new ArrayList<>();
      byte[] copy = FormatCopies.copy(file, options, rows, warnings);
      assertThat(Arrays.mismatch(copy, encode.apply(text(rows)))).isNegative();
      assertThat(warnings).isEmpty();
    }
  }

  private void assertCopies(Charset charset) throws IOException {
    assertCopies(text -> text.getBytes(charset), InputOptions.DEFAULTS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void jsonLinesKeepTheirBytesAndABrokenLineIsARow(String charset) throws IOException {
    for (int i = 0; i < 30_000; i++) {
      String line = "{\"note\": \"Köln\\n\", \"v\": [" + random.nextDouble() + ", 1e0]}";
      row((i % 999 == 5 ? line.substring(0, 12) : line) + (i % 2 == 0 ? "\n" : "\r\n"));
      if (i % 5000 == 0) {
        other(" \n");
      }
    }
    row("{\"v\": [1, 2]}");
    assertCopies(Charset.forName(charset));
  }

  private static InputOptions encoded(Charset charset) {
    CsvOptions csv = new CsvOptions(null, null, null, null, charset);
    return Matrices.options(RawOptions.NONE, ColumnRequest.BY_TYPE, csv, false);
  }

  private String decimal() {
    return random.nextInt(-99, 99) + "," + random.nextInt(10, 99);
  }

  /// A spreadsheet's export of several chunks, with all that may stand between its rows.
  private void report(String end, String word) {
    other("Messwerte " + word + end + end + "Ort;Wärme;Druck;Notiz" + end + ";°C;hPa;" + end);
    for (int i = 0; i < 30_000; i++) {
      String note = i % 7 == 0 ? "\"a; \"\"" + word + "\"\"\n1,5;2,5" + end + "b\"" : word;
      row((i == 999 ? "N/A;ERR" : "Köln;" + decimal()) + ";" + decimal() + ";" + note + end);
      if (i % 5000 == 4000) {
        other(end + "# paused" + end + ";;;" + end);
        row("Bonn;" + decimal() + end);
      }
    }
    other("Total;" + decimal() + ";" + decimal() + ";" + end + "Source: us");
  }

  @Test
  void aWindows1252TableComesBackByteForByte() throws IOException {
    report("\r\n", "Größe €");
    Charset charset = Charset.forName("windows-1252");
    assertCopies(charset);
    assertCopies(text -> text.getBytes(charset), encoded(charset));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,false", "UTF-32LE,true"})
  void soDoesEveryUnicodeEncoding(Charset charset, boolean hasMark) throws IOException {
    other(hasMark ? "\uFEFF" : "");
    report("\n", "é€😁");
    assertCopies(charset);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16", "UTF-32BE"})
  void theMarkOutlivesTheFirstRow(Charset charset) throws IOException {
    boolean addsMark = charset.name().equals("UTF-16");
    other("\uFEFF");
    List.of("1.5,7\n", "4.5,2\n", "3.25,9").forEach(this::row);
    Charset plain = addsMark ? Charset.forName("UTF-16LE") : charset;
    assertCopies(text -> text.getBytes(plain), encoded(charset));
  }

  @Test
  void aCharacterThatIsStoredInTwoWaysKeepsItsBytes() throws IOException {
    other("name,a,b\n");
    List.of("\u0087\u0090,1.5,2\n", "\u0081\u00e0,2.5,7\n", "\u0087\u0090,4,3\n")
        .forEach(this::row);
    assertCopies(text -> text.getBytes(ISO_8859_1), encoded(Charset.forName("windows-31j")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\r", "\r\n", "\n"})
  void theLastLineKeepsItsEndAndTheEndOfFileMark(String end) throws IOException {
    other("a,b\r");
    List.of("1.5,7\r", "4.5,2\r", "3.25,9" + end).forEach(this::row);
    assertCopies(UTF_8);
    other("\u001a");
    assertCopies(UTF_8);
  }

  @Test
  void aTotalAmongTheRowsIsARow() throws IOException {
    other("name,a,b\n");
    for (int i = 0; i < 300; i++) {
      row((i == 250 || i == 299 ? "Total" : i == 251 ? "Mean" : "x") + "," + i * i + ",2.5\n");
    }
    assertCopies(UTF_8);
  }

  @Test
  void aListOverSeveralLinesIsOneRow() throws IOException {
    other("id,vector\n");
    for (int i = 0; i < 20; i++) {
      row("n" + i + ",\"[1.5 " + i + ".\n 3.  4.5]\"\n");
    }
    assertCopies(UTF_8);
  }

  @Test
  void aHeaderAloneIsCopied() throws IOException {
    Path file = Files.writeString(folder.resolve("empty.csv"), "a,b\n");
    assertThat(FormatCopies.copy(file, new Choice(0, _ -> true)))
        .asString(UTF_8)
        .isEqualTo("a,b\n");
  }

  @Test
  void wordVectorsKeepTheirTokensAndGetTheirCount() throws IOException {
    for (int i = 0; i < 40_000; i++) {
      String token = i == 5 ? "\"" : i == 200 ? "new york" : i == 900 ? "a\rb" : "w" + i;
      row(token + " -0." + random.nextInt(999) + (i == 300 ? "" : " 1.5 0.25") + " \n");
      other(i == 400 ? "\n" : "");
    }
    assertCopies(UTF_8);
    Path file = folder.resolve("counted.vec");
    Files.writeString(file, "\uFEFF40000 3\r\n" + text(choices().getFirst()));
    for (Choice rows : choices()) {
      assertThat(FormatCopies.copy(file, rows))
          .isEqualTo(("\uFEFF" + rows.takenCount() + " 3\r\n" + text(rows)).getBytes(UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void libsvmKeepsLabelsQueriesAndComments(Charset charset) throws IOException {
    other("# Column indices are one-based\n");
    for (int i = 0; i < 30_000; i++) {
      row(i % 9 == 8 ? "2\n" : i % 9 == 7 ? " 3:1\n" : "1,3 qid:" + i + " 2:0.5 7:1e3 # é\r\n");
      other(i % 1000 == 999 ? "\n  # note\n" : "");
    }
    row("-1 4:2");
    assertCopies(charset);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b\n1.5,2\n3,4.5\n", "1 1:2 3:4\n0 2:1\n", "2 2\na 1 -2\nb 3 4\n"})
  void otherRowsThanWereJudgedAreRefused(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("text"), text);
    Matrices.assertRefused(
        INPUT, "more rows than the 1", () -> FormatCopies.copy(file, new Choice(1, _ -> false)));
    Matrices.assertRefused(
        INPUT, "fewer rows than the 3", () -> FormatCopies.copy(file, new Choice(3, _ -> false)));
  }
}
