package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.testing.NumPy;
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

  @Test
  void aDeltaTableGivesItsLiveRowsWithTheirPartitionsAndPlaces() throws IOException {
    command.write(table.filter("id < 30"), "in/day=1/old.parquet");
    command.write(table.filter("id >= 30 and id < 50"), "in/day=1/a b.parquet");
    command.write(table.filter("id >= 50"), "in/day=2/c.parquet");
    command.write(
        Local.spark()
            .sql(
                "select named_struct('path', path, 'partitionValues', map('day', '1')) as add from values ('day=1/old.parquet'), ('day=1/a%20b.parquet') as files(path)"),
        "in/_delta_log/00000000000000000004.checkpoint.parquet");
    Files.writeString(
        scratch.resolve("in/_delta_log/00000000000000000005.json"),
        """
    {"remove": {"path": "day=1/old.parquet"}}
    {"add": {"path": "day=2/c.parquet", "partitionValues": {"day": "2"}}}
    """);

    command.run("@in -k 1 --id day,id,shard_row,shard -o @out").assertDone();

    List<Row> rows = command.rowsOf("out");
    assertThat(Command.column(rows, "id"))
        .isEqualTo(IntStream.range(30, 90).asDoubleStream().toArray());
    assertThat(Command.column(rows, "day"))
        .isEqualTo(IntStream.range(30, 90).mapToDouble(id -> id < 50 ? 1 : 2).toArray());
    assertThat(Command.column(rows, "shard_row"))
        .isEqualTo(IntStream.range(30, 90).mapToDouble(id -> id - (id < 50 ? 30 : 50)).toArray());
    assertThat(rows.getLast().<String>getAs("shard")).isEqualTo(scratch + "/in/day=2/c.parquet");
    assertThat(command.run("@in/day=1 -k 1 -o @part").assertDone()).contains("20 rows");
    Files.move(scratch.resolve("in/_delta_log"), scratch.resolve("in/.hoodie"));
    command.run("@in -o @other").assertRefused(3, "Hudi");
  }

  @Test
  void columnsAreChosenByTheRuleOfTheCommandLine() throws Exception {
    NumPy.withPyArrow(
        scratch,
        """
    rows = np.random.default_rng(1).normal(size=(60, 6))
    pd.DataFrame({'a': rows[:, 0], 'wait': pd.to_timedelta(range(60), 's'), 'grade': pd.Categorical([1, 2] * 30), 'b': rows[:, 1],
        'year': pd.period_range('2000', periods=60, freq='Y')}, pd.MultiIndex.from_product([range(6), range(10)], names=['p', 'q'])).to_parquet('frame')
    pq.write_table(pa.table({'label': range(60), 's': [{'id': 7, 'v': row} for row in rows.reshape(60, 2, 3).tolist()]}), 'inside')
    pq.write_table(pa.table({'label': range(60), 'v': [row[:2 + i % 4] for i, row in enumerate(rows)]}), 'ragged')
    pq.write_table(pa.table({'t': pa.ExtensionArray.from_storage(pa.fixed_shape_tensor(pa.float64(), [2, 3], permutation=[1, 0]),
        pa.FixedSizeListArray.from_arrays(rows.ravel(), 6))}), 'permuted')
    """);
    assertThat(command.run("@frame -k 1 -o @a").assertDone()).contains("60 rows of 2 columns");
    assertThat(command.run("@inside -k 1 --id s.id -o @b").assertDone())
        .contains("60 rows of 6 columns");
    assertThat(command.rowsOf("b").getFirst().<Long>getAs("s.id")).isEqualTo(7);
    command.run("@ragged -o @c").assertRefused(3, "'v'", "only 'label'");
    command.run("@permuted -o @c").assertRefused(3, "'t' are permuted");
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
    int last = ParquetFooters.FILES_A_TASK + 2;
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
