package dev.rowsieve.formats.clean;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlagBitsTest {
  private static boolean isFlagged(long row) {
    return Long.bitCount(row * 0x9e3779b97f4a7c15L) % 3 == 0;
  }

  /// The last count has more pages than are held, most of them on disk.
  @ParameterizedTest
  @ValueSource(longs = {9, 65_536, 65_537, 70_000_003})
  void anyThreadFindsAnyRowAsItWasAppended(long rowCount, @TempDir Path folder) {
    try (FlagBits bits = new FlagBits(folder)) {
      for (long row = 0; row < rowCount; row++) {
        bits.append(isFlagged(row));
      }

      assertThat(
              new SplittableRandom(1)
                  .longs(20_000, 0, rowCount)
                  .parallel()
                  .filter(row -> bits.isFlagged(row) != isFlagged(row)))
          .isEmpty();
      assertThat(LongStream.range(0, rowCount).filter(bits::isFlagged).count())
          .isEqualTo(bits.flaggedCount());
    }
  }
}
