package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.synthetic.Recipe;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  /// Wider than one word of null bits.
  private static final int WIDTH = 70;

  private static List<Double[]> cleanRows() {
    List<Double[]> rows = new ArrayList<>();
    for (double[] row : Local.rows(Recipe.of(200, WIDTH, 2).withAlpha(0))) {
      rows.add(Arrays.stream(row).boxed().toArray(Double[]::new));
    }
    return rows;
  }

  private static Dataset<Row> table(List<Double[]> rows) {
    return Local.table(rows, Local.DOUBLES, 2);
  }

  private static Rowsieve estimator() {
    return new Rowsieve().setRank(2).setMethod("norm").setCutoff(20);
  }

  @Test
  void nullsEmptyListsAndNonFiniteValuesAreFlagged() throws IOException {
    List<Double[]> rows = cleanRows();
    rows.set(0, null);
    rows.set(50, new Double[0]);
    rows.get(51)[WIDTH - 1] = null;
    rows.get(120)[0] = Double.NaN;
    rows.get(199)[5] = Double.NEGATIVE_INFINITY;
    byte[] expected = new byte[rows.size()];
    expected[0] = (byte) Reason.MISSING.bit();
    expected[50] = (byte) Reason.MISSING.bit();
    expected[51] = (byte) Reason.MISSING.bit();
    expected[120] = (byte) Reason.NON_FINITE.bit();
    expected[199] = (byte) Reason.NON_FINITE.bit();

    RowsieveModel model = estimator().fit(table(rows));

    var counts = Oracle.json(model.summaryJson()).get("flagged_by_reason");
    assertThat(counts.get("missing").asInt()).isEqualTo(3);
    assertThat(counts.get("non_finite").asInt()).isEqualTo(2);
    assertThat(Local.flags(model.transform(table(rows)))).isEqualTo(expected);
  }

  @Test
  void missingValueIsNamedWhenItIsAnError() {
    List<Double[]> rows = cleanRows();
    RowsieveModel model = estimator().setMissing("error").fit(table(rows));
    rows.get(70)[9] = null;

    // Partition 0 has 66 rows.
    assertThatThrownBy(() -> estimator().setMissing("error").fit(table(rows)))
        .isInstanceOf(RowsieveException.class)
        .hasMessageStartingWith("partition 1: row 4 has no value in column 9 of 'features'.");
    assertThatThrownBy(() -> model.transform(table(rows)).collect())
        .hasStackTraceContaining("a row has no value in column 9 of 'features'.");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRowOfAnotherLengthIsFlaggedWithAWarning(boolean asVectors) throws IOException {
    double[][] rows = Local.rows(Recipe.of(200, WIDTH, 2).withAlpha(0));
    rows[0] = new double[] {1, 2};
    rows[150] = Arrays.copyOf(rows[150], WIDTH + 1);
    Dataset<Row> table = Local.table(rows, asVectors ? Local.VECTORS : Local.DOUBLES, 2);
    byte[] expected = new byte[rows.length];
    expected[0] = (byte) Reason.MISSING.bit();
    expected[150] = (byte) Reason.MISSING.bit();

    RowsieveModel model = estimator().fit(table);

    var summary = Oracle.json(model.summaryJson());
    assertThat(summary.get("flagged_by_reason").get("missing").asInt()).isEqualTo(2);
    assertThat(summary.get("warnings").toString())
        .contains("partition 0: row 0 of 'features' has 2 values, but most have 70. It and 1 more");
    StringWriter log = new StringWriter();
    Logger logger = (Logger) LogManager.getLogger(RowsieveModel.class);
    Appender appender = WriterAppender.newBuilder().setName("test").setTarget(log).build();
    appender.start();
    logger.addAppender(appender);
    logger.setLevel(Level.WARN);
    try {
      assertThat(Local.flags(model.transform(table))).isEqualTo(expected);
    } finally {
      logger.removeAppender(appender);
    }
    assertThat(log.toString())
        .contains("'features' has a length of 2, but the model has 70", "a length of 71");
  }

  @Test
  void aColumnThatDeclaresAnotherLengthIsRefused() {
    RowsieveModel model = estimator().fit(table(cleanRows()));
    Dataset<Row> narrow =
        model.transform(table(cleanRows())).select(functions.col("coordinates").as("features"));

    assertThatThrownBy(() -> model.transform(narrow))
        .isInstanceOf(RowsieveException.class)
        .hasMessageContaining("declared to have 2 values, but the model has 70 columns");
  }

  @Test
  void columnMustBeThereAndHoldLists() {
    Dataset<Row> table = table(cleanRows());
    RowsieveModel model = estimator().fit(table);

    assertThatThrownBy(() -> estimator().setInputCol("embedding").fit(table))
        .isInstanceOf(RowsieveException.class)
        .hasMessageContainingAll("no column 'embedding'", "'features' (array<double>)");
    assertThatThrownBy(() -> model.transform(table.drop("features")))
        .hasMessageContainingAll("no column 'features'", "'id' (bigint)");
    assertThatThrownBy(() -> estimator().setInputCol("id").fit(table))
        .hasMessageContaining("'id' holds bigint");
    assertThatThrownBy(() -> model.transform(table.withColumn("Score", functions.lit(1))))
        .hasMessageContainingAll("already a column 'score'", "scoreCol");
  }

  @Test
  void tableWithNoUsableRowIsRefused() {
    assertThatThrownBy(() -> estimator().fit(table(cleanRows()).limit(0)))
        .isInstanceOf(RowsieveException.class)
        .hasMessageStartingWith("DataFrame: the matrix is empty");
    assertThatThrownBy(() -> estimator().fit(table(Collections.nCopies(9, null))))
        .isInstanceOf(RowsieveException.class)
        .hasMessageContaining("'features' (array<double>, all empty) cannot be used");
  }

  @Test
  void optionOutOfRangeIsRefusedAtOnce() {
    assertThatThrownBy(() -> estimator().setAlpha(0.5)).hasMessageContaining("alpha must be");
    assertThatThrownBy(() -> estimator().setMethod("pca"))
        .hasMessage("method must be one of subspace, norm, none, but is 'pca'.");
    assertThatThrownBy(() -> estimator().setRank("many")).hasMessageContaining("rank must be");
  }
}
