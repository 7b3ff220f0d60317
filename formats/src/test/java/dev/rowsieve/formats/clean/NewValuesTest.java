package dev.rowsieve.formats.clean;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.formats.copy.ValueCoder;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NewValuesTest {
  private static NewValues values(NumberType type, ColumnDigits digits) {
    return new NewValues(new Description("", 1, 1, type), digits, List.of("0", "n/a"));
  }

  @ParameterizedTest
  @CsvSource({
    "UINT8, 300, ff",
    "UINT8, -4, 00",
    "INT8, -2.6, fd",
    "INT16, 1e9, 7fff",
    "UINT32, 4e9, ee6b2800",
    "UINT64, 1e30, fffffffffffff800",
    "INT64, -1e30, 8000000000000000",
    "FLOAT16, 1e6, 7bff",
    "BFLOAT16, 1.007, 3f81",
    "FLOAT32, 1e300, 7f7fffff",
    "BOOL, 0.7, 01"
  })
  void aStoredValueIsTheNearestOfItsType(NumberType type, double value, String hex) {
    assertThat(ValueCoder.of(type, ByteOrder.BIG_ENDIAN).encode(value))
        .isEqualTo(HexFormat.of().parseHex(hex));
  }

  @Test
  void aDecimalKeepsItsPrecision() {
    assertThat(ValueCoder.of(new Decimal(4, 2), 4, ByteOrder.BIG_ENDIAN).encode(-100.02))
        .isEqualTo(HexFormat.of().parseHex("ffffd8f1"));
  }

  @ParameterizedTest
  @CsvSource({
    "3, 17, 4.6, 5",
    "3.5, 17.25, 4.6, 4.60",
    "0.1234567890123, 1.5, 0.777777777, 0.777778",
    "1.5e-30, 9e-30, 2.123456789e-30, 2.123457E-30",
    "-3, 5, -0.2, -1"
  })
  void textHasTheDigitsOfItsColumn(double first, double second, double value, String text) {
    ColumnDigits digits = new ColumnDigits(1);
    digits.see(0, first);
    digits.see(0, second);

    assertThat(values(NumberType.FLOAT64, digits).text(0, value)).isEqualTo(text);
  }

  @Test
  void anIntegerNeverBecomesAMissingValueAgain() {
    assertThat(values(NumberType.UINT8, new ColumnDigits(0)).stored(0, -7)).isEqualTo(1);
  }
}
