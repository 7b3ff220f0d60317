package dev.rowsieve.formats.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ReadRateTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void readsAreSpacedByTheirSizeAndALongPauseEarnsLittle() {
    ReadRate rate = ReadRate.of(1000, () -> false);
    long now = System.nanoTime() + 100 * SECOND;

    long first = rate.book(2000, now);

    assertThat(first - now).isBetween(19 * SECOND / 10, 2 * SECOND);
    assertThat(rate.book(500, now) - first).isEqualTo(SECOND / 2);
  }

  @Test
  void aWaitEndsWithCancellation() {
    assertThatThrownBy(() -> ReadRate.of(1, () -> true).await(1_000_000))
        .hasMessageContaining("cancelled");
  }
}
