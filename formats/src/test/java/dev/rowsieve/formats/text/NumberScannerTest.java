package dev.rowsieve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberScannerTest {
  private static void assertAsJavaReads(String text) {
    NumberScanner scanner = new NumberScanner();
    assertThat(scanner.scan(TextChunk.of(text.getBytes(UTF_8), true).bytes(), 0, (byte) '.'))
        .as(text)
        .isEqualTo(text.length());
    assertThat(Double.doubleToRawLongBits(scanner.value()))
        .as(text)
        .isEqualTo(Double.doubleToRawLongBits(Double.parseDouble(text)));
  }

  @Test
  void roundsAsJavaDoesAtEveryLengthAndPower() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 60_000; i++) {
      StringBuilder digits = new StringBuilder();
      random.ints(random.nextInt(1, 23), 0, 10).forEach(digits::append);
      digits.insert(random.nextInt(digits.length() + 1), '.');
      assertAsJavaReads(
          (i % 2 == 0 ? "-" : "") + digits + (i % 3 == 0 ? "" : "e" + random.nextInt(-340, 320)));
    }
  }

  @Test
  void roundsAsJavaDoesAroundHalfway() {
    SplittableRandom random = new SplittableRandom(2);
    for (int i = 0; i < 10_000; i++) {
      double value =
          i % 2 == 0
              ? Math.scalb(random.nextDouble(), random.nextInt(-200, 200))
              : (double) random.nextLong(1L << 52, 1L << 62);
      BigDecimal half = new BigDecimal(value).add(new BigDecimal(Math.ulp(value) / 2));
      assertAsJavaReads(half.round(new MathContext(19, RoundingMode.DOWN)).toString());
      assertAsJavaReads(half.round(new MathContext(19, RoundingMode.UP)).toString());
      assertAsJavaReads(Double.toString(value));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,234.5|.|1234.5",
        "1.234,5|,|1234.5",
        "1 234,5 €|,|1234.5",
        "($1,200)|.|-1200",
        "-$3.5|.|-3.5",
        "7.1%|.|0.071",
        "−2|.|-2",
        "1.5D+03|.|1500",
        "1'000|.|1000",
        "-Inf|.|-Infinity",
        ",5|,|0.5"
      })
  void readsPeoplesSpellings(String cell, char mark, double expected) {
    assertThat(FormattedNumbers.number(cell, mark)).hasValue(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,23",
        "0,123",
        "1d5",
        "1e",
        "1.2.3",
        "12 kg",
        "0x1F",
        "1f",
        "2020-01-02",
        "12:30",
        "--1",
        "1 2",
        "e5",
        "+",
        "$"
      })
  void takesNothingElseForANumber(String cell) {
    assertThat(FormattedNumbers.number(cell, '.')).isEmpty();
  }
}
