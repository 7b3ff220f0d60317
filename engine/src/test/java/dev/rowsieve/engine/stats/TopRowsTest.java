package dev.rowsieve.engine.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TopRowsTest {
  @Property(seed = "1", tries = 200)
  void anySplitGivesWhatAStableSortGives(
      @ForAll List<@IntRange(max = 9) Integer> keys, @ForAll @IntRange(max = 30) int split) {
    TopRows earlier = new TopRows(7);
    TopRows later = new TopRows(7);
    for (int row = 0; row < keys.size(); row++) {
      (row < split ? earlier : later).offer(keys.get(row), row);
    }
    earlier.merge(later);

    assertThat(earlier.first(5))
        .isEqualTo(
            IntStream.range(0, keys.size())
                .boxed()
                .sorted(Comparator.comparingInt(row -> -keys.get(row)))
                .limit(5)
                .sorted()
                .mapToLong(row -> row)
                .toArray());
  }
}
