package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.rowsieve.engine.Fit;
import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowJudge;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.Sieve;
import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.embed.Results;
import dev.rowsieve.formats.result.StoredFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelTest {
  private static final double[][] ROWS = Local.rows(Recipe.of(300, 12, 3));

  @TempDir Path scratch;

  @Test
  void localResultLoadsAndJudgesAsTheEngineDoes() throws IOException {
    try (Fit fit =
        Sieve.fit(
            RowSource.of(ROWS),
            FitOptions.builder().rank(3).scale(true).build(),
            Resources.defaults())) {
      Results.save(fit, scratch, false, Resources.defaults());
    }
    Model local = Results.load(scratch);
    Dataset<Row> table = Local.table(ROWS, Local.DOUBLES, 3);
    RowsieveModel model = RowsieveModel.load(scratch.toString());

    Dataset<Row> judged = model.transform(table);

    assertThat(judged.schema()).isEqualTo(model.transformSchema(table.schema()));
    assertThat(judged.columns()).containsExactly("id", "features", "flags", "score", "coordinates");
    assertThat(AttributeGroup.fromStructField(judged.schema().apply("coordinates")).size())
        .isEqualTo(3);
    List<Row> found = judged.collectAsList();
    List<Row> white = model.setWhiten(true).transform(table).collectAsList();
    try (RowJudge judge = local.newJudge()) {
      Verdicts expected = judge.judge(ROWS);
      assertThat(Local.flags(judged)).isEqualTo(expected.flags()).contains(0, 67);
      assertThat(found.stream().mapToDouble(row -> row.getDouble(3)).toArray())
          .isEqualTo(expected.scores());
    }
    for (int row = 0; row < ROWS.length; row++) {
      for (int j = 0; j < 3; j++) {
        double expected = coordinate(local, ROWS[row], j);
        assertThat(found.get(row).<Vector>getAs(4).apply(j)).isCloseTo(expected, within(1e-9));
        assertThat(white.get(row).<Vector>getAs(4).apply(j))
            .isCloseTo(expected / local.deviations()[j], within(1e-9));
      }
    }
    RowsieveModel mute = model.copy(ParamMap.empty()).setFlagsCol("").setScoreCol("");
    assertThat(mute.setCoordinatesCol("").transform(table).collectAsList())
        .isEqualTo(table.collectAsList());

    // The driver works out a table this small itself, in no task.
    Dataset<Row> small = Local.spark().createDataFrame(table.takeAsList(40), table.schema());
    assertThat(model.transform(small).collectAsList()).isEqualTo(white.subList(0, 40));
  }

  static double coordinate(Model model, double[] row, int index) {
    double sum = 0;
    for (int i = 0; i < row.length; i++) {
      sum += (row[i] - model.mean()[i]) / model.scale()[i] * model.component(index)[i];
    }
    return sum;
  }

  @Test
  void pipelineIsSavedAndLoadedBeforeAndAfterItsFit() throws IOException {
    Dataset<Row> table = Local.table(ROWS, Local.VECTORS, 2).withColumnRenamed("features", "a.b");
    Rowsieve estimator =
        new Rowsieve().setInputCol("a.b").setScoreCol("").setFlagsCol("why").setRank(2).setSeed(7);
    new Pipeline().setStages(new PipelineStage[] {estimator}).save(scratch + "/plan");

    PipelineModel fitted = Pipeline.load(scratch + "/plan").fit(table);
    fitted.save(scratch + "/fitted");
    Dataset<Row> judged = PipelineModel.load(scratch + "/fitted").transform(table);

    assertThat(judged.columns()).containsExactly("id", "a.b", "why", "coordinates");
    assertThat(judged.collectAsList())
        .isEqualTo(estimator.fit(table).transform(table).collectAsList());
    assertThat(
            Oracle.json(((RowsieveModel) fitted.stages()[0]).summaryJson())
                .at("/options/seed")
                .asInt())
        .isEqualTo(7);
  }

  @Test
  void savedModelIsAResultFolder() throws IOException {
    Rowsieve estimator = new Rowsieve();
    ParamMap extra = new ParamMap().put(estimator.getParam("rank"), "2");
    RowsieveModel model = estimator.fit(Local.table(ROWS, Local.FLOATS, 2), extra);
    Path folder = scratch.resolve("model");

    model.save(folder.toString());

    assertThat(Results.load(folder).singularValues())
        .hasSize(2)
        .isEqualTo(model.model().singularValues());
    assertThatThrownBy(() -> StoredFit.open(folder).reportData())
        .hasMessageContaining("nothing for a report");
    assertThatThrownBy(() -> model.save(folder.toString())).hasMessageContaining("already exists");

    Files.write(folder.resolve("model.bin"), new byte[3]);
    assertThatThrownBy(() -> RowsieveModel.load(folder.toString()))
        .isInstanceOf(RowsieveException.class)
        .hasMessageStartingWith(folder.resolve("model.bin") + ": the file is damaged");
    assertThatThrownBy(() -> RowsieveModel.load(scratch + "/absent"))
        .hasMessageStartingWith(scratch + "/absent: there is no summary.json");
  }
}
