package dev.rowsieve.engine.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class DocumentsTest {
  public record Pair(long first, double second) implements Documents.Tuple {
    @Override
    public List<Number> values() {
      return List.of(first, second);
    }
  }

  public record Middle(int rowCount, boolean isLarge) implements Documents.Inlined {}

  public record Sample(
      Method method,
      Middle middle,
      Optional<Double> upperLimit,
      @Nullable String note,
      List<Pair> pairs,
      Map<String, Long> counts) {}

  private static Sample sample(@Nullable String note) {
    return new Sample(
        Method.NORM,
        new Middle(3, true),
        Optional.empty(),
        note,
        List.of(new Pair(1, 0.5)),
        Map.of("a", 2L));
  }

  @Test
  void keysAreTheComponentsInOrderAndANullComponentHasNone() {
    assertThat(Documents.toMap(sample(null)))
        .hasToString(
            "{method=norm, row_count=3, is_large=true, upper_limit=null, pairs=[[1, 0.5]], counts={a=2}}");
  }

  @Test
  void aRecordReadsBackEqual() {
    assertThat(Documents.read(Sample.class, Documents.toMap(sample("x")))).isEqualTo(sample("x"));
  }

  @Test
  void unknownKeysAreIgnoredAndAbsentOrMistypedValuesAreBlank() {
    Map<String, Object> document =
        Map.of(
            "method",
            "none",
            "newer",
            1,
            "row_count",
            "three",
            "pairs",
            List.of(List.of(7)),
            "counts",
            5);

    assertThat(Documents.read(Sample.class, document))
        .isEqualTo(
            new Sample(
                Method.NONE,
                new Middle(0, false),
                Optional.empty(),
                "",
                List.of(new Pair(7, Double.NaN)),
                Map.of()));
  }

  @Test
  void anUnknownConstantIsRefused() {
    assertThatThrownBy(() -> Documents.read(Sample.class, Map.of("method", "other")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("no known method");
  }
}
