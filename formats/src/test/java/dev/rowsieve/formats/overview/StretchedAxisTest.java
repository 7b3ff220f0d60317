package dev.rowsieve.formats.overview;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StretchedAxisTest {
  private final StretchedAxis stretch = new StretchedAxis(10, 3);

  @Test
  void theMiddleOfEachBinFallsInIt() {
    for (int bin = 0; bin < StretchedAxis.BINS; bin++) {
      // The inverse of the formula in docs/result-folder.md.
      double place = bin + 0.5 - 64;
      double z = Math.signum(place) * 2 * (Math.pow(2, Math.abs(place) / 8) - 1);
      assertThat(stretch.bin(10 + 3 * z)).isEqualTo(bin);
    }
  }

  @Test
  void theMedianBeginsABinAndFarFiguresGoToTheEnds() {
    assertThat(stretch.bin(10)).isEqualTo(64);
    assertThat(stretch.bin(Math.nextDown(10.0))).isEqualTo(63);
    assertThat(new StretchedAxis(0, 1).bin(-0.0)).isEqualTo(64);
    assertThat(stretch.bin(-Double.MAX_VALUE)).isZero();
    assertThat(stretch.bin(Double.POSITIVE_INFINITY)).isEqualTo(StretchedAxis.BINS - 1);
  }
}
