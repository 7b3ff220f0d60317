package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.embed.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  private static final double[][] SMALL = Local.rows(Recipe.of(300, 3, 1));

  @TempDir Path scratch;

  private Command command;

  @BeforeEach
  void makeCommand() {
    command = Command.in(scratch);
  }

  @Test
  void rowsAreNumberedAndJudgedAsOnOneMachine() throws IOException {
    double[][] rows = Local.rows(Recipe.of(5000, 10, 2));
    Dataset<Row> table = Local.table(rows, Local.FLOATS, 1).selectExpr("*", "string(id) as Norm");
    command.write(table.filter("id < 100"), "z[1].parquet");
    command.write(table.filter("id >= 100 and id < 600"), "day=1/part-2.parquet");
    command.write(table.filter("id < 0"), "day=1/part-3.parquet");
    command.write(table.filter("id >= 600"), "day=1/part-10.parquet");
    SparkSession spark = Local.spark().newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", "100k");

    Command.Ended ended =
        new Command(scratch, () -> spark)
            .run("@z[1].parquet @day=1 -k 2 --id id,Norm --coordinates --cache --json -o @out");

    assertThat(Oracle.json(ended.assertDone()).at("/spark/partitions").asInt()).isGreaterThan(4);
    Oracle local = Oracle.of(rows, Precision.FLOAT32, FitOptions.builder().rank(2));
    local.withOneMorePass().assertSameAs(RowsieveModel.load(scratch + "/out"));
    List<Row> found = command.rowsOf("out");
    assertThat(found.getFirst().schema().fieldNames())
        .containsExactly(
            "row", "flags", "score", "norm", "residual", "coordinates", "id", "id_Norm");
    assertThat(Command.column(found, "id")).isEqualTo(Command.column(found, "row"));
    assertThat(Command.column(found, "score")).isEqualTo(local.verdicts().scores());
    assertThat(Command.column(found, "norm")).isEqualTo(local.verdicts().norms());
    assertThat(Command.column(found, "residual")).isEqualTo(local.verdicts().residuals());
    Model model = Results.load(scratch.resolve("out"));
    for (int row = 0; row < rows.length; row++) {
      assertThat(found.get(row).getInt(1)).isEqualTo(local.verdicts().flags()[row]);
      assertThat(found.get(row).<Double>getList(5).get(1))
          .isCloseTo(ModelTest.coordinate(model, rows[row], 1), within(1e-4));
    }
  }

  @Test
  void smallTableOfNumberColumnsIsFittedAndReplacedOnlyByForce() throws IOException {
    command.write(
        Local.table(SMALL, Local.DOUBLES, 1)
            .selectExpr(
                "features[0] as x", "'text' as note", "features[1] as y", "features[2] as z"),
        "table.parquet");
    Files.writeString(Files.createDirectory(scratch.resolve("out")).resolve("notes.txt"), "mine");

    assertThat(command.run("@table.parquet -k 1 -o @out").assertDone())
        .contains("300 rows of 3 columns, from x, y, z");
    assertThat(Command.column(command.rowsOf("out"), "score"))
        .isEqualTo(
            Oracle.of(SMALL, Precision.FLOAT64, FitOptions.builder().rank(1)).verdicts().scores());

    command
        .run("@table.parquet -k 2 -o @out")
        .assertRefused(2, "already holds a result", "--force");
    command.run("@table.parquet -k 4 -o @out --force").assertRefused(2, "rank 4");
    command.run("@out/rows.parquet -o @out --force").assertRefused(2, "would replace the input");
    assertThat(Results.load(scratch.resolve("out")).columnCount()).isEqualTo(3);

    command.run("@table.parquet --select=z,x -k 1 -o @out --force").assertDone();
    assertThat(Results.load(scratch.resolve("out")).columnCount()).isEqualTo(2);
    assertThat(scratch.resolve("out").toFile().list())
        .containsExactlyInAnyOrder(
            "notes.txt",
            "rows.parquet",
            "summary.json",
            "model.bin",
            "components.npy",
            "singular_values.npy",
            "mean.npy",
            "scale.npy");
  }

  @Test
  void idGivesWayToAnOutputColumnThatIsNotAskedFor() throws IOException {
    command.write(
        Local.table(SMALL, Local.DOUBLES, 1).withColumnRenamed("id", "residual"), "a.parquet");

    command.run("@a.parquet -k 1 --method norm --id residual -o @out").assertDone();

    assertThat(command.rowsOf("out").getFirst().schema().fieldNames())
        .containsExactly("row", "flags", "score", "norm", "id_residual");
  }

  @Test
  void pandasIndexIsNoColumnOfTheMatrix() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required double x; required double y; required int64 day; }");
    try (var writer =
        ExampleParquetWriter.builder(new LocalOutputFile(scratch.resolve("frame.parquet")))
            .withType(schema)
            .withExtraMetaData(Map.of("pandas", "{\"index_columns\": [\"day\"]}"))
            .build()) {
      for (int row = 0; row < SMALL.length; row++) {
        writer.write(
            new SimpleGroup(schema)
                .append("x", SMALL[row][0])
                .append("y", SMALL[row][1])
                .append("day", (long) row));
      }
    }

    assertThat(command.run("@frame.parquet -k 1 -o @out").assertDone())
        .contains("2 columns, from x, y\n");
  }

  @Test
  void aVectorOfTheWrongLengthIsFlaggedWithAWarning() throws IOException {
    Dataset<Row> table = Local.table(SMALL, Local.DOUBLES, 1);
    command.write(table, "in/a.parquet");
    command.write(
        table.selectExpr("id", "if(id = 7, array(1d), features) as features"), "in/b.parquet");
    Files.copy(scratch.resolve("in/b.parquet"), scratch.resolve("in/c.parquet"));

    Command.Ended ended = command.run("@in -k 1 -o @out");

    ended.assertDone();
    assertThat(ended.err())
        .contains("in/b.parquet: row 7 of 'features' has 1 value, but most have 3. It and 1 more");
    assertThat(Command.column(command.rowsOf("out"), "flags")[(int) table.count() + 7])
        .isEqualTo(Reason.MISSING.bit());
  }

  @Test
  void badInputIsNamedAndLeavesNothing() throws IOException {
    Dataset<Row> table = Local.table(SMALL, Local.DOUBLES, 1);
    command.write(table, "in/a.parquet");

    command.write(table.drop("features"), "lacking.parquet");
    command.write(table.selectExpr("id", "array('text') as features"), "other.parquet");
    Files.writeString(scratch.resolve("text.parquet"), "a,b\n1,2\n3,4\n5,6\n");
    Files.createDirectories(scratch.resolve("taken/rows.parquet"));

    command.run("@in --select values -o @out").assertRefused(2, "no column 'values'", "'features'");
    command.run("@absent -o @out").assertRefused(3, "absent: there is no such file");
    command.run("@text.parquet -o @out").assertRefused(3, "text.parquet: this is not Parquet");
    command
        .run("@in/a.parquet @text.parquet -o @out")
        .assertRefused(3, "text.parquet: this is not Parquet");
    command
        .run("@in/a.parquet @lacking.parquet -o @out")
        .assertRefused(3, "lacking.parquet: the column 'features' is missing here", "a.parquet");
    command
        .run("@in/a.parquet @other.parquet -o @out")
        .assertRefused(3, "other.parquet: Spark cannot read this");
    command.run("@taken -o @out").assertRefused(3, "taken: the folder holds no data file");
    command.run("@in @taken -o @out").assertRefused(3, "taken: the folder holds no data file");
    command.run("@in @in/a.parquet -o @out").assertRefused(2, "Name them once");
    command.run("@in -o @in/out").assertRefused(2, "would be read as a part of");
    command.run("@in -o @text.parquet").assertRefused(2, "this is a file");
    command.run("@in -o @taken --force").assertRefused(2, "not part of a rowsieve result");
    assertThat(scratch.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "in, Missing required option",
    "-o out, Missing required parameter",
    "in -o, Missing required parameter for option",
    "in -o out --threads 2, Unknown option",
    "in -o out --rnak 3, Did you mean --rank?",
    "in -o out --sketch-size 0, --sketch-size must be at least 1",
    "in -o out --scale=false, should be specified without",
    "in -o out --center --no-center, contradict",
    "in -o out --rounds two, is not a whole number",
    "in -o out --method none --two-sided, --method none has no gate"
  })
  void wrongCallIsRefusedBeforeSparkStarts(String call, String finding) {
    Command.withoutSpark().run(call).assertRefused(2, finding);
  }

  @Test
  void everyOptionOfTheEngineHasAFlag() {
    String help = Command.withoutSpark().run("--help").assertDone();

    assertThat(
            dev.rowsieve.engine.option.OptionSummary.texts(FitOptions.builder().build()).keySet())
        .isNotEmpty()
        .allSatisfy(key -> assertThat(help).containsPattern("--" + key.replace('_', '-') + "[ =]"));
  }
}
