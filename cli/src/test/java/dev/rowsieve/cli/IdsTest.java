package dev.rowsieve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdsTest {
  @TempDir Path folder;

  @Test
  void partitionKeysAndPlacesReachEveryOutput() throws IOException {
    for (int day = 1; day <= 2; day++) {
      StringBuilder rows = new StringBuilder("a,b,c\n");
      for (int i = 0; i < 50; i++) {
        rows.append(day == 2 && i == 7 ? "1,,3\n" : i + "," + i % 7 + "," + i % 3 + "\n");
      }
      Files.writeString(
          Files.createDirectories(folder.resolve("in/day=" + day)).resolve("a.csv"), rows);
    }
    String ids = " --id day,shard_row,shard";
    String ending = ",2,7," + folder.resolve("in/day=2/a.csv");

    assertThat(Outcome.of(folder, "inspect @in").assertDone())
        .containsPattern("--id +day, shard, shard_row");
    Outcome.of(folder, "fit @in -k 1 -o @out" + ids).assertDone();

    assertThat(Files.readAllLines(folder.resolve("out/outliers.csv")))
        .anyMatch(line -> line.startsWith("57,") && line.endsWith(ending));
    assertThat(
            Outcome.of(folder, "apply @out @in -o -" + ids).assertDone().lines().toList().get(58))
        .startsWith("57,")
        .endsWith(ending);
  }

  @Test
  void longIdsPassThroughAHeapThatIsSmallerThanThey() throws Exception {
    NumPy.withPyArrow(
        folder,
        """
        x = np.random.default_rng(1).normal(size=(8000, 4))
        x[::3] *= 1000
        table = pa.table({'id': [f'{i:09}' * 1000 for i in range(8000)], 'v': list(x)})
        feather.write_feather(table, 'in.arrow', compression='zstd')
        """);

    runInSmallHeap("fit in.arrow --id id -k 1 --method norm --format arrow --coordinates -o out");
    runInSmallHeap("apply out in.arrow --id id -o -");

    assertThat(
            NumPy.withPyArrow(
                folder,
                """
        ids, rows = feather.read_table('in.arrow')['id'].to_pylist(), feather.read_table('out/rows.arrow').to_pandas()
        flagged, lines = pd.read_csv('out/outliers.csv', float_precision='round_trip', dtype={'id': str}), pd.read_csv('printed', dtype={'id': str})
        print(list(rows.id) == ids == list(lines.id), list(rows.row) == list(range(8000)) == list(lines.row))
        print(len(flagged) > 2000, list(flagged.id) == list(rows.id[rows['flags'] > 0]), list(flagged.score) == list(rows.score[rows['flags'] > 0]))
        """))
        .containsExactly("True True", "True True True");
  }

  private void runInSmallHeap(String line) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Path.of("../scripts/jvm.options").toAbsolutePath(),
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(line.split(" ")));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("printed").toFile())
            .start();
    String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(errors).isZero();
  }

  @Test
  void anIdThatCannotBeWrittenWithinTheBudgetIsRefusedWithTheSizeThatItNeeds() throws Exception {
    NumPy.withPyArrow(
        folder,
        "feather.write_feather(pa.table({'id': ['x' * 12_000_000] + ['y'] * 49, 'v': list(np.random.default_rng(1).normal(size=(50, 4)))}), 'in.arrow')");

    Outcome.of(folder, "fit @in.arrow --id id -k 1 --memory 256m -o @out")
        .assertFailed(4, "an id of 12000000 bytes needs 371 MiB");
  }

  @ParameterizedTest
  @ValueSource(strings = {"PLAIN", "DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"})
  void aLongParquetIdIsRefusedBeforeItIsHeld(String encoding) throws Exception {
    NumPy.withPyArrow(
        folder,
        "pq.write_table(pa.table({'id': ['y', 'x' * 40_000_000], 'v': [1.0, 2.0]}), 'in.parquet', use_dictionary=False, column_encoding={'id': '%s'})"
            .formatted(encoding));

    new ChildJvm(folder, Map.of("ROWSIEVE_JAVA_OPTS", "-Xmx40m"))
        .launch("convert in.parquet --id id --memory 128m -q -o out.npy")
        .assertFailed(4, "an id of 40000000 bytes needs");
  }
}
