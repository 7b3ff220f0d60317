package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.testing.Released;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasedInterfaceTest {
  private static final Pattern FLAG = Pattern.compile("(?<= )--?[a-z][a-z-]*");

  @TempDir Path scratch;

  private static Dataset<Row> table() {
    return Local.table(Local.rows(Recipe.of(300, 8, 2)), Local.FLOATS, 1);
  }

  @Test
  void theClassesAndParametersAreAsRecorded() throws IOException {
    List<String> lines =
        new ArrayList<>(Released.signatures(Path.of("target/classes"), "dev.rowsieve.spark"));
    Rowsieve estimator = new Rowsieve();
    RowsieveModel model = estimator.fit(table());
    for (Params stage : List.<Params>of(estimator, model)) {
      for (Param<?> parameter : stage.params()) {
        lines.add(
            "%s parameter %s %s"
                .formatted(
                    stage.getClass().getSimpleName(),
                    parameter.name(),
                    parameter.getClass().getSimpleName()));
      }
    }
    lines.add("transform reads " + model.getOrDefault(model.getParam("inputCol")));
    for (StructField column : model.transform(table()).drop(table().columns()).schema().fields()) {
      lines.add("transform adds " + column.name() + " " + column.dataType().simpleString());
    }

    Released.assertMatches("spark.txt", lines);
  }

  @Test
  void theFlagsAndExitStatusesAreAsRecorded() throws IOException {
    Command command = Command.in(scratch);
    command.write(table(), "a.parquet");
    List<String> lines = flags();
    lines.add("exit " + command.run("@a.parquet -o @out").code() + " DONE");
    lines.add("exit " + Command.withoutSpark().run("in -o out").code() + " BUG");
    lines.add("exit " + command.run("@a.parquet -o @out").code() + " WRONG_CALL");
    lines.add("exit " + command.run("@absent -o @other").code() + " BAD_INPUT");
    lines.add("exit " + command.run("@out/rows.parquet -o @a.parquet/out").code() + " RESOURCE");

    Released.assertMatches("spark-command.txt", lines);
    assertThat(lines.stream().filter(line -> !recorded("commands.txt").contains(line)))
        .as("what rowsieve fit does not have")
        .containsExactly("fit --cache");
  }

  /// Those of the help, as the parser takes them. Where `rowsieve fit` has a choice of words for
  /// one, each of them that is taken here too.
  private static List<String> flags() {
    Command command = Command.withoutSpark();
    String help = command.run("--help").assertDone();
    List<String> lines = new ArrayList<>();
    for (String flag : FLAG.matcher(help).results().map(MatchResult::group).distinct().toList()) {
      String call = "fit " + flag;
      List<String> choices =
          recorded("commands.txt").stream()
              .filter(line -> line.startsWith(call + " ") && !line.endsWith(" VALUE"))
              .toList();
      Command.Ended alone = command.run("in " + flag);
      if (!choices.isEmpty()) {
        choices.stream().filter(ReleasedInterfaceTest::isTaken).forEach(lines::add);
      } else if (alone.err().contains("Missing required parameter for option")) {
        lines.add(call + " VALUE");
      } else if (alone.out().equals(help) || isTaken(call)) {
        lines.add(call);
      }
    }
    return lines;
  }

  /// Whether the call gets as far as starting Spark. Its first word stands for the input.
  private static boolean isTaken(String call) {
    return Command.withoutSpark().run(call + " -o out").err().contains("there is no Spark");
  }

  @Test
  void theOutputFilesColumnsAndKeysAreAsRecorded() throws IOException {
    Command command = Command.in(scratch);
    command.write(table(), "a.parquet");
    command.run("@a.parquet -k 2 --coordinates -o @fit").assertDone();
    new Rowsieve().setRank(2).fit(table()).save(scratch + "/save");

    List<String> lines = new ArrayList<>();
    for (String folder : List.of("fit", "save")) {
      try (Stream<Path> files = Files.list(scratch.resolve(folder))) {
        files.forEach(file -> lines.add(folder + "/" + file.getFileName()));
      }
      String summary = folder + "/summary.json";
      addKeys(Oracle.json(Files.readString(scratch.resolve(summary))), summary, lines);
    }
    for (StructField column : command.rowsOf("fit").getFirst().schema().fields()) {
      lines.add("fit/rows.parquet " + column.name() + " " + column.dataType().simpleString());
    }

    Released.assertMatches("spark-outputs.txt", lines);
    List<String> local = recorded("outputs.txt");
    assertThat(lines.stream().filter(line -> line.startsWith("fit/summary.json ")))
        .as("keys that rowsieve fit does not have")
        .filteredOn(line -> !local.contains(line))
        .isNotEmpty()
        .allMatch(line -> line.startsWith("fit/summary.json spark"));
  }

  private static void addKeys(JsonNode value, String place, List<String> lines) {
    for (Map.Entry<String, JsonNode> entry : value.properties()) {
      lines.add(place + " " + entry.getKey());
      addKeys(entry.getValue(), place + " " + entry.getKey(), lines);
    }
  }

  private static List<String> recorded(String name) {
    try {
      return Files.readAllLines(Path.of("../api", name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
