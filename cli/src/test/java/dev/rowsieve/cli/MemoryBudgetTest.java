package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// What each command says of a budget that is too small. `perf/run memory` measures the peaks.
class MemoryBudgetTest {
  @TempDir static Path folder;

  /// The rank is above what the gate starts with, so that it widens.
  @BeforeAll
  static void writeFiles() throws IOException {
    Outcome.of(folder, "generate -o @a.npy --rows 700 --columns 600 -k 40").assertDone();
    Outcome.of(folder, "convert @a.npy -o @a.csv").assertDone();
    Outcome.of(
            folder, "generate -o @table.arrow --arrow-layout table --rows 700 --columns 600 -k 40")
        .assertDone();
    Outcome.of(folder, "fit @a.npy -k 3 -o @model").assertDone();
    StringBuilder entries =
        new StringBuilder("%%MatrixMarket matrix coordinate real general\n300 600 300\n");
    for (int row = 1; row <= 300; row++) {
      entries
          .append(row)
          .append(' ')
          .append(row % 50 + 1)
          .append(' ')
          .append(row % 7 + 1)
          .append('\n');
    }
    Files.writeString(folder.resolve("a.mtx"), entries);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit @a.npy -k 3 -q -o @OUT",
        "fit @table.arrow -k 3 --threads 1 -q -o @OUT",
        "fit @a.csv -k 3 -q -o @OUT",
        "fit @a.csv -k 3 --spill never -q -o @OUT",
        "fit @a.mtx -k 3 -q -o @OUT",
        "apply @model @table.arrow --threads 1 --coordinates -q -o @OUT",
        "apply @model @a.csv -q -o @OUT",
        "apply @model @a.mtx -q -o @OUT",
        "reconstruct @model @a.npy -q -o @OUT.npy",
        "convert @a.csv -q -o @OUT.npy",
        "convert @a.csv -q -o @OUT.parquet",
        "reconstruct @model @a.csv --id shard_row -q -o @OUT.arrow",
        "apply @model @a.npy -q -o @OUT --keep @OUT.parquet",
        "inspect @a.csv",
        "report @model -o @OUT.html",
        "generate --rows 10 --columns 9 -k 2 -q -o @OUT.npy"
      })
  void aRefusalLeavesNoOutputAndNamesABudgetThatIsEnough(String pattern) {
    String output = "out" + Integer.toHexString(pattern.hashCode());
    String line = pattern.replace("OUT", output) + " --memory ";

    Outcome refused = Outcome.of(folder, line + "64m");

    refused.assertFailed(4, "and the budget is 64 MiB");
    assertThat(folder)
        .isDirectoryNotContaining(path -> path.getFileName().toString().startsWith(output));
    Matcher named = Pattern.compile("Raise --memory to (\\d+m)").matcher(refused.err());
    assertThat(named.find()).isTrue();
    Outcome.of(folder, line + named.group(1)).assertDone();
  }

  @Test
  void aSizeWithoutAUnitIsQueried() {
    Outcome.of(folder, "fit @a.npy -o @out --memory 512").assertFailed(4, "Did you mean 512m?");
    Outcome.of(folder, "inspect @a.npy --memory 2").assertFailed(4, "Did you mean 2g?");
    Outcome.of(folder, "inspect @a.npy --memory 536870912").assertDone();
  }
}
