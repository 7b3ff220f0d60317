package dev.rowsieve.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.Matrices;
import dev.rowsieve.formats.format.CsvOptions;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.table.ColumnRequest;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvInputTest {
  @TempDir Path folder;

  /// A slash stands for a line end, and an underscore for a tab.
  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("t.csv"), text.replace('/', '\n').replace('_', '\t'));
  }

  private static InputOptions with(CsvOptions csv) {
    return Matrices.options(RawOptions.NONE, ColumnRequest.BY_TYPE, csv, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1,2,3/4,5,7/9,1,1|c0 c1 c2|1 2 3 4 5 7 9 1 1",
        ",a,b/0,1.5,2/1,3,4|a b|1.5 2 3 4",
        ",0,1/0,1.5,2.5/1,3.5,0.5|0 1|1.5 2.5 3.5 0.5",
        "0,1/1.5,2.5/3.5,0.5|0 1|1.5 2.5 3.5 0.5",
        "\"a\" \"b\"/\"1\" 1.5 2/\"2\" 3 4|a b|1.5 2 3 4",
        "# a b/1.5 2/3 4|a b|1.5 2 3 4",
        "# a,b/1.5,2/# pause/3,4|a b|1.5 2 3 4",
        "sep=;/a;b/1;2/3;4|a b|1 2 3 4",
        "t,p/C,kPa/1.5,2/3,4|t p|1.5 2 3 4",
        "Rate,100/Year,2024,,/a,b,c,d/1,2,3,5/5,6,7,9|a b c d|1 2 3 5 5 6 7 9",
        "land,2019,2020,2021/x,1.5,2,9/y,3,4.5,1|2019 2020 2021|1.5 2 9 3 4.5 1",
        "a;b/1.234,5;2/7;1,250|a b|1234.5 2 7 1.25",
        "a,b/\"1,234\",2/987,3|a b|1234 2 987 3",
        "a_b/1,5_2.5/2,25_3.5|a b|1.5 2.5 2.25 3.5",
        "v/1.5//2|v|1.5 2",
        "a,b/1,NA/NA,NA/4,oops/5,6|a b|1 NA NA NA 4 NA 5 6",
        "1,/4,oops/5,6|c0 c1|1 NA 4 NA 5 6",
        "a,b,c/1,2,3/4,5/6,7,8,9|a b c|1 2 3 4 5 NA NA NA NA",
        "Year,2024,,/n,a,b,c/x,1,2,5/y,4,3,9|a b c|1 2 5 4 3 9",
        "a,b/1,oops/3,4/5,7|a b|1 NA 3 4 5 7",
        "a,b,c/1,,/,2,/3,4,5|a b c|1 NA NA NA 2 NA 3 4 5",
        "n,a,b/x,,/y,1,2/z,3,5|a b|NA NA 1 2 3 5",
        "when,a/2024-01-01 10:00,1.5/2024-01-01 11:00,2|a|1.5 2",
        "a,b/1,2/3,5/Source: us|a b|1 2 3 5",
        "a,b/nan,inf/3,5|a b|NaN Infinity 3 5"
      })
  void findsTheTable(String text, String names, String values) throws IOException {
    Matrices.Read found = Matrices.readAll(file(text));
    assertThat(found.description().columnNames()).containsExactly(names.split(" ", -1));
    assertThat(found.values())
        .isEqualTo(
            Arrays.stream(values.split(" ", -1))
                .mapToDouble(
                    value -> value.equals("NA") ? Matrices.NULL : Double.parseDouble(value))
                .toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a_b/1,234_5/987_6|`decimal`",
        "a;b/1.234;5/987;6|`decimal`",
        "v/1,5/2,25/3,05|`delimiter comma` or `decimal comma`",
        "1.5,oops,3.5,1/1,2,4,2/5,1,2,7|`header`",
        "a,b/1,\"2/3,4/\"5,6/7,8/9,9|quote in line 2"
      })
  void saysWhatIsAmbiguousAndWhichOptionSettlesIt(String text, String finding) {
    assertThatThrownBy(() -> Matrices.readAll(file(text)))
        .isInstanceOf(RowsieveException.class)
        .hasMessageContaining(finding);
  }

  @Test
  void optionsSettleIt() throws IOException {
    assertThat(
            Matrices.readAll(
                    file("a_b/1,234_5/987_6"), with(new CsvOptions(null, ',', null, null, null)))
                .values())
        .containsExactly(1.234, 5, 987, 6);
    assertThat(
            Matrices.readAll(file("v/1,5/2,25"), with(new CsvOptions(null, ',', null, null, null)))
                .values())
        .containsExactly(1.5, 2.25);
    assertThat(
            Matrices.readAll(
                    file("7,9/1,2/3,5"), with(new CsvOptions(null, null, true, null, null)))
                .values())
        .containsExactly(1, 2, 3, 5);
    assertThat(
            Matrices.readAll(
                    file("7,9/0,1/3.5,5.5"), with(new CsvOptions(null, null, false, 1, null)))
                .values())
        .containsExactly(0, 1, 3.5, 5.5);
    Path cyrillic =
        Files.write(
            folder.resolve("c.csv"), "масса\n1\n2\n".getBytes(Charset.forName("windows-1251")));
    assertThat(
            Matrices.readAll(
                    cyrillic,
                    with(new CsvOptions(null, null, null, null, Charset.forName("windows-1251"))))
                .description()
                .columnNames())
        .containsExactly("масса");
  }

  @Test
  void faultsFarIntoALargeFileAreFlaggedAndNamedByLine() throws IOException {
    StringBuilder text = new StringBuilder("id,a,b,late\r\n");
    for (int row = 0; row < 200_000; row++) {
      text.append("\"row\n").append(row).append("\",").append(row == 150_000 ? "oops" : row + ".5");
      text.append(row == 160_000 ? "" : row == 170_000 ? ",1,,9" : row == 180_000 ? ",1,5" : ",1,")
          .append("\r\n");
    }
    Matrices.Read found =
        Matrices.readAll(
            Files.writeString(folder.resolve("big.csv"), text), Matrices.withIds("id"));

    double[] expected =
        IntStream.range(0, 400_000).mapToDouble(at -> at % 2 == 0 ? at / 2.0 + 0.5 : 1).toArray();
    IntStream.of(300_000, 320_001, 340_000, 340_001).forEach(at -> expected[at] = Matrices.NULL);
    assertThat(Arrays.mismatch(found.values(), expected)).isNegative();
    assertThat(found.ids())
        .isEqualTo(IntStream.range(0, 200_000).mapToObj(row -> "row\n" + row).toList());
    assertThat(String.join("\n", found.warnings()))
        .contains(
            "line 300002 ('oops' in 'a')",
            "missing: line 320002.",
            "missing: line 340002.",
            "line 360002 ('late')");
  }

  @Test
  void shardsAreMatchedByName() throws IOException {
    Files.writeString(folder.resolve("1.csv"), "a,b\n1,2\n");
    Files.writeString(folder.resolve("2.csv"), "a,b\n");
    Files.writeString(folder.resolve("3.csv"), "b;a\n4,5;3\n");
    Files.writeString(folder.resolve("4.csv"), "a,b\n5,\n");
    assertThat(Matrices.readAll(folder).values()).containsExactly(1, 2, 3, 4.5, 5, Matrices.NULL);
    Files.writeString(folder.resolve("5.csv"), "a,c\n5,6\n");
    Matrices.assertRefused(
        RowsieveException.Kind.INPUT,
        "5.csv: the number column 'b' is missing",
        () -> Matrices.readAll(folder));
  }
}
