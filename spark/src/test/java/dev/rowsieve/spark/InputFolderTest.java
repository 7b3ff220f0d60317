package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowsieve.engine.synthetic.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputFolderTest {
  private final Dataset<Row> table = Local.table(Local.rows(Recipe.of(90, 3, 1)), Local.DOUBLES, 1);

  @TempDir Path scratch;
  private Command command;

  @BeforeEach
  void makeCommand() {
    command = Command.in(scratch);
  }

  @Test
  void sideFilesAreSkippedAndNamed() throws IOException {
    command.write(table, "in/a.parquet");
    List<String> sideFiles =
        List.of("LICENSE", "README.txt", "_SUCCESS", "a.labels.npy", "info.JSON", "notes.md");
    for (String name : sideFiles) {
      Files.writeString(scratch.resolve("in").resolve(name), "no rows");
    }
    Files.writeString(scratch.resolve("in/.hidden"), "no rows");

    assertThat(command.run("@in -k 1 -o @out").assertDone())
        .contains("90 rows of 3 columns", "Skipped   " + scratch.resolve("in/LICENSE"));

    assertThat(
            Oracle.json(Files.readString(scratch.resolve("out/summary.json")))
                .at("/input/files_skipped"))
        .map(JsonNode::asText)
        .isEqualTo(sideFiles.stream().map(name -> scratch + "/in/" + name).toList());
  }

  @Test
  void whatMayBeDataIsNeverPassedOver() throws IOException {
    command.write(table, "in/a.parquet");
    Path whole = scratch.resolve("in/a.parquet");

    assertRefusedFor(Files.writeString(scratch.resolve("in/b.csv"), "1,2,3\n"), "not Parquet");
    assertRefusedFor(Files.createFile(scratch.resolve("in/b.parquet")), "cut short");
    assertRefusedFor(Files.copy(whole, scratch.resolve("in/b._COPYING_")), "such a name");
    assertRefusedFor(
        Files.createSymbolicLink(scratch.resolve("in/b.parquet"), Path.of("gone")), "nowhere");
    assertRefusedFor(Files.createSymbolicLink(scratch.resolve("in/loop"), Path.of(".")), "circle");
    Files.copy(whole, scratch.resolve("_a.parquet"));
    command.run("@_a.parquet -o @out").assertRefused(3, "_a.parquet: Spark passes over");
  }

  private void assertRefusedFor(Path file, String finding) throws IOException {
    command.run("@in -k 1 -o @out").assertRefused(3, file.toString(), finding);
    Files.delete(file);
  }

  /// By whole paths, `day-2/` would come before `day/`.
  @Test
  void eachFolderIsOrderedByItsOwnNames() throws IOException {
    command.write(table.filter("id < 30"), "in/day/a b%20.parquet");
    command.write(table.filter("id >= 30 and id < 60"), "in/day-2/a.parquet");
    command.write(table.filter("id >= 60"), "in/day.parquet");

    command.run("@in/ -k 1 --id id -o @out").assertDone();

    assertThat(Command.column(command.rowsOf("out"), "id"))
        .isEqualTo(IntStream.range(0, 90).asDoubleStream().toArray());
  }

  @Test
  void ofManyFilesOnlyOneThatLacksAUsedColumnIsRefused() throws IOException {
    command.write(table.selectExpr("*", "'text' as note"), "in/0.parquet");
    command.write(table, "in/1.parquet");
    int last = Footers.FILES_A_TASK + 2;
    for (int i = 2; i < last; i++) {
      Files.copy(scratch.resolve("in/1.parquet"), scratch.resolve("in/" + i + ".parquet"));
    }
    command.write(table.drop("id"), "in/" + last + ".parquet");

    command
        .run("@in --id id -o @out")
        .assertRefused(3, "in/" + last + ".parquet: the column 'id' is missing here");
    command.run("@in --id note -o @out").assertRefused(3, "in/1.parquet: the column 'note'");
    assertThat(command.run("@in -k 1 --method none -o @out").assertDone())
        .contains(90 * (last + 1) + " rows of 3 columns");
  }
}
