package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/// The fixtures hold what Spark stores at each format version, which every release must open. Never
/// rewrite them. `judged.parquet` is what `fitted` made of `rows.parquet` when it was saved.
class StoredPipelineTest {
  private static final String FIXTURE = "src/test/fixtures/version1/";

  /// The first version's plan, fitted to the same rows under the gate of the second.
  private static final String SECOND = "src/test/fixtures/version2/";

  private static Dataset<Row> table(String name) {
    return Local.spark().read().parquet(FIXTURE + name);
  }

  @Test
  void aFittedPipelineJudgesItsRowsAsItDidThen() {
    Dataset<Row> rows = table("rows.parquet");

    assertJudgedAsThen(
        PipelineModel.load(FIXTURE + "fitted").transform(rows), table("judged.parquet"));
    assertJudgedAsThen(
        PipelineModel.load(SECOND + "fitted").transform(rows),
        Local.spark().read().parquet(SECOND + "judged.parquet"));
  }

  @Test
  void anUnfittedPipelineKeepsItsParameters() {
    Dataset<Row> rows = table("rows.parquet");

    Dataset<Row> judged = Pipeline.load(FIXTURE + "plan").fit(rows).transform(rows);

    assertJudgedAsThen(judged, Local.spark().read().parquet(SECOND + "judged.parquet"));
    assertThat(judged.where("why != 0").select("id").collectAsList())
        .containsExactlyInAnyOrderElementsOf(
            table("judged.parquet").where("why != 0").select("id").collectAsList());
  }

  /// Scores are left out, because a fit of version 1 corrected those of its pilot's rows.
  @Test
  void aResultOfTheCommandJudgesItsRowsAsItDidThen() {
    RowsieveModel model = RowsieveModel.load(FIXTURE + "result").setInputCol("values");

    List<Row> found = model.transform(table("rows.parquet")).sort("id").collectAsList();

    List<Row> then = table("result/rows.parquet").sort("row").collectAsList();
    assertSame(found, then, "flags");
  }

  private static void assertJudgedAsThen(Dataset<Row> judged, Dataset<Row> stored) {
    List<Row> found = judged.sort("id").collectAsList();
    List<Row> then = stored.sort("id").collectAsList();

    assertThat(judged.drop("values").columns()).isEqualTo(stored.columns());
    assertSame(found, then, "why");
    assertClose(Command.column(found, "score"), Command.column(then, "score"));
  }

  private static void assertSame(List<Row> found, List<Row> then, String flags) {
    assertThat(Command.column(found, flags))
        .isEqualTo(Command.column(then, flags))
        .contains(0)
        .containsAnyOf(3, 67);
    for (int row = 0; row < then.size(); row++) {
      assertClose(coordinates(found.get(row)), coordinates(then.get(row)));
    }
  }

  private static void assertClose(double[] found, double[] then) {
    assertThat(found).hasSameSizeAs(then);
    for (int i = 0; i < then.length; i++) {
      assertThat(found[i]).isCloseTo(then[i], within(1e-3 * (1 + Math.abs(then[i]))));
    }
  }

  /// A model gives a vector, and the command a list.
  private static double[] coordinates(Row row) {
    int column = row.fieldIndex("coordinates");
    return row.get(column) instanceof Vector vector
        ? vector.toArray()
        : row.<Double>getList(column).stream().mapToDouble(Double::doubleValue).toArray();
  }
}
