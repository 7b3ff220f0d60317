package dev.rowsieve.engine.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitOptionTest {
  private static Map<String, String> texts(FitOptions.Builder options) {
    return OptionSummary.texts(options.build());
  }

  @Test
  void settingByNameIsTheSameAsTheTypedMethod() {
    FitOptions.Builder named =
        FitOptions.builder()
            .set("rank", "0.95")
            .set("method", "NORM")
            .set("twoSided", "true")
            .set("sketchSize", "1_000");
    FitOptions.Builder typed =
        FitOptions.builder()
            .rank(new Rank.Variance(0.95))
            .method(Method.NORM)
            .twoSided(true)
            .sketchSize(1000);

    assertThat(named.build().values())
        .isEqualTo(typed.build().values())
        .containsEntry("center", false)
        .doesNotContainKey("drop");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      powerIterations | -1   | powerIterations must be at least 0, but is -1.
      alpha           | NaN  | alpha must be at least 0 and below 0.5, but is NaN.
      rounds          | two  | rounds must be a whole number
      spread          | sd   | spread must be one of mad, iqr, trimmed, winsorized, but is 'sd'.
      rnak            | 2    | there is no option 'rnak'
      """)
  void aWrongValueIsRefusedAtOnce(String name, String value, String message) {
    assertThatThrownBy(() -> FitOptions.builder().set(name, value))
        .isInstanceOf(RowsieveException.class)
        .hasMessageStartingWith(message);
  }

  /// Result folders hold a hash of this text, by which a finished run is known again.
  @Test
  void theDefaultsAreRecordedAsByTheFirstRelease() {
    assertThat(FitOptions.builder().build())
        .hasToString(
            "{rank=auto, method=subspace, center=true, scale=false, oversample=10, power_iterations=0, tolerance=unset, seed=0, missing=flag, cutoff=3.0, alpha=0.1, epsilon=0.1, failure_probability=0.05, sketch=auto, sketch_size=unset, spread=mad, two_sided=false, rounds=1, drop=unset}");
  }

  @Test
  void aCheckpointThatLacksAnOptionMatchesOnlyItsDefault() {
    Map<String, String> earlier = new HashMap<>(texts(FitOptions.builder()));
    earlier.remove("rounds");

    assertThat(OptionSummary.change(earlier, texts(FitOptions.builder()))).isEmpty();
    assertThat(OptionSummary.change(earlier, texts(FitOptions.builder().rounds(2))))
        .contains("rounds was 1 and is now 2");
  }

  @Test
  void aCheckpointWithAnUnknownOptionMatchesNothing() {
    Map<String, String> later = new HashMap<>(texts(FitOptions.builder()));
    later.put("colour", "red");

    assertThat(OptionSummary.change(later, texts(FitOptions.builder())))
        .contains("this release has no option colour");
  }

  @Test
  void onlyACommandAndItsThreadsSpellOptionsAsFlags() {
    String message = "Raise `sketchSize`, or pass `method none`.";

    String onWorker =
        OptionNames.asFlags(
            () ->
                CompletableFuture.supplyAsync(
                        () -> OptionNames.spell(message), task -> new Thread(task).start())
                    .join());

    assertThat(onWorker).isEqualTo("Raise --sketch-size, or pass --method none.");
    assertThat(OptionNames.spell(message)).isEqualTo(message);
  }
}
