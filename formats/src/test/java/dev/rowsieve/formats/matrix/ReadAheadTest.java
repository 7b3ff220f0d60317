package dev.rowsieve.formats.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReadAheadTest {
  private final ReadAhead ahead = new ReadAhead(4096);

  @Test
  void stopsAtTheEndOfAChunkOnceItHasSeenOne() {
    ahead.note(0, 500);
    assertThat(ahead.rowsFrom(0)).isEqualTo(4096);
    ahead.note(500, 500);
    ahead.note(5000, 500);
    assertThat(ahead.rowsFrom(5000)).isEqualTo(1000);
  }

  @Test
  void readsAheadForADenseSampleButNotForASparseOne() {
    ahead.note(300, 1);
    assertThat(ahead.rowsFrom(300)).isEqualTo(4096);
    ahead.note(1_000_000, 1);
    assertThat(ahead.rowsFrom(1_000_000)).isEqualTo(1);
  }
}
