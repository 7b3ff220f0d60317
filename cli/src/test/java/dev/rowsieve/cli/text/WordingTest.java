package dev.rowsieve.cli.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordingTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "3, 3",
    "0.1, 0.1",
    "-0.05, -0.05",
    "0.00012346, 0.0001235",
    "0.00001, 1e-5",
    "999.96, 1000",
    "1234567, 1235000",
    "9999999, 1e+7",
    "12.5e20, 1.25e+21",
    "1.7e308, 1.7e+308",
    "1e-310, 1e-310"
  })
  void numbersHaveFourSignificantDigits(double value, String text) {
    assertThat(Wording.number(value)).isEqualTo(text);
  }
}
