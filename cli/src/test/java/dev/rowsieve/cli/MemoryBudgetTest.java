package dev.rowsieve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    Outcome.of(folder, line + namedBudget(refused)).assertDone();
  }

  private static String namedBudget(Outcome refused) {
    Matcher named = Pattern.compile("Raise --memory to (\\d+m)").matcher(refused.err());
    assertThat(named.find()).isTrue();
    return named.group(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"wide.arrow --arrow-layout table", "wide.csv"})
  void aTableWhoseNamesHaveNoRoomIsNotOpened(String output) {
    String name = output.split(" ", 2)[0];
    Outcome.of(folder, "generate --rows 3 --columns 14000 -k 1 --force -o @" + output).assertDone();
    String line = "convert @" + name + " -q -o @" + name + ".parquet --memory ";

    Outcome refused = Outcome.of(folder, line + "90m");

    refused.assertFailed(4, name + ": not enough memory: a table of about 14000 columns");
    Outcome.of(folder, line + namedBudget(refused)).assertDone();
  }

  /// A `~` stands for 300 ordinary rows, and a `*` for 6 MiB of letters.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          first.csv  |           | name,a,b/*,1,2/~
          id.csv     | --id name | name,a,b/*,1,2/~
          last.csv   | --id name | name,a,b/~*,1,2
          twice.csv  |           | name,a,b/~*,1,2/*,3,4/~
          quoted.csv |           | name,a,b/~"x/*",1,2/~
          words.txt  |           | 2 2/* 1 -2/b 3 4/
          late.svm   |           | 1 1:2 2:3/1 1:2 2:3/1 1:2 #*/0 2:1/
          head.mtx   |           | %%MatrixMarket matrix coordinate real general/%*/1 2 1/1 1 3/
          """)
  void aLongLineIsRefusedWithABudgetInWhichItIsReadAsUsual(
      String name, @Nullable String options, String pattern) throws IOException {
    String text = pattern.replace('/', '\n').replace("~", ("n".repeat(300) + ",5,6\n").repeat(300));
    Files.writeString(folder.resolve(name), text.replace("*", "x".repeat(6 << 20)));
    Files.writeString(folder.resolve("short-" + name), text.replace("*", "x"));
    String rest = name + ".npy -q" + (options == null ? "" : " " + options);
    Outcome.of(folder, "convert @short-" + name + " -o @short-" + rest).assertDone();
    String line = "convert @" + name + " -o @" + rest + " --memory ";

    Outcome refused = Outcome.of(folder, line + "104m");

    refused.assertFailed(4, name + ": not enough memory: a line of up to ");
    Outcome.of(folder, line + namedBudget(refused)).assertDone();
    assertThat(folder.resolve(name + ".npy"))
        .hasSameBinaryContentAs(folder.resolve("short-" + name + ".npy"));
  }

  @Test
  void aSizeWithoutAUnitIsQueried() {
    Outcome.of(folder, "fit @a.npy -o @out --memory 512").assertFailed(4, "Did you mean 512m?");
    Outcome.of(folder, "inspect @a.npy --memory 2").assertFailed(4, "Did you mean 2g?");
    Outcome.of(folder, "inspect @a.npy --memory 536870912").assertDone();
  }
}
