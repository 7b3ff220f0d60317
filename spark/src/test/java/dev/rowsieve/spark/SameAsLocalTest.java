package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Missing;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.Spread;
import dev.rowsieve.engine.synthetic.Corruption;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.engine.synthetic.SyntheticMatrix;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameAsLocalTest {
  private static final int RANK = 4;
  private static final Recipe RECIPE = Recipe.of(6000, 150, RANK).withAlpha(0.05);

  private static DataType type(String name) {
    return name.equals("vectors")
        ? Local.VECTORS
        : name.equals("floats") ? Local.FLOATS : Local.DOUBLES;
  }

  private static FitOptions.Builder options() {
    return FitOptions.builder().rank(RANK);
  }

  @ParameterizedTest
  @CsvSource({"1, floats", "3, floats", "16, floats", "1, vectors", "3, doubles", "16, vectors"})
  void methodNormHasTheSameThresholdsFlagsAndValues(int partitions, String kind)
      throws IOException {
    double[][] rows = Local.rows(RECIPE);
    Oracle local = Oracle.of(rows, Local.precision(type(kind)), options().method(Method.NORM));
    Dataset<Row> table = Local.table(rows, type(kind), partitions);

    RowsieveModel model = new Rowsieve().setRank(RANK).setMethod("norm").fit(table);

    local.assertSameAs(model);
    assertThat(Local.flags(model.transform(table))).isEqualTo(local.verdicts().flags()).contains(1);
    assertThat(Oracle.json(model.summaryJson()).at("/spark/partitions").asInt())
        .isEqualTo(partitions);
  }

  @ParameterizedTest
  @CsvSource({"1, floats, DIRECTION", "3, vectors, CLUSTER", "16, floats, GROSS"})
  void defaultMethodFlagsThePlantedRows(int partitions, String kind, Corruption corruption)
      throws IOException {
    Recipe recipe = RECIPE.withKind(corruption);
    SyntheticMatrix truth = recipe.matrix();
    double[][] rows = Local.rows(recipe);
    Dataset<Row> table = Local.table(rows, type(kind), partitions);

    RowsieveModel model = new Rowsieve().setRank(RANK).fit(table);

    byte[] flags = Local.flags(model.transform(table));
    assertThat(IntStream.range(0, rows.length).filter(row -> flags[row] != 0).toArray())
        .isEqualTo(IntStream.range(0, rows.length).filter(truth::isBad).toArray());
    Oracle.of(rows, Local.precision(type(kind)), options()).assertSameAs(model);
    double[][] clean =
        IntStream.range(0, rows.length)
            .filter(row -> !truth.isBad(row))
            .mapToObj(row -> rows[row])
            .toArray(double[][]::new);
    double[] exact = SingularOps_DDRM.singularValues(new DMatrixRMaj(centred(clean)));
    for (int i = 0; i < RANK; i++) {
      assertThat(model.model().singularValues()[i]).isCloseTo(exact[i], withinPercentage(1e-3));
    }
  }

  private static double[][] centred(double[][] rows) {
    double[] mean = new double[rows[0].length];
    Arrays.setAll(
        mean, j -> Arrays.stream(rows).mapToDouble(row -> row[j]).average().orElseThrow());
    return Arrays.stream(rows)
        .map(row -> IntStream.range(0, row.length).mapToDouble(j -> row[j] - mean[j]).toArray())
        .toArray(double[][]::new);
  }

  @Test
  void everyOptionReachesTheEngine() throws IOException {
    double[][] rows = Local.rows(RECIPE);
    rows[17][3] = Double.NaN;
    Rowsieve estimator =
        new Rowsieve()
            .setRank("0.9")
            .setMethod("norm")
            .setCenter(true)
            .setScale(true)
            .setOversample(7)
            .setPowerIterations(1)
            .setTolerance(1e-4)
            .setSeed(5)
            .setMissing("mean")
            .setCutoff(2.5)
            .setAlpha(0.2)
            .setEpsilon(0.3)
            .setFailureProbability(0.01)
            .setSketch("srht")
            .setSketchSize(32)
            .setSpread("iqr")
            .setTwoSided(true)
            .setRounds(2)
            .setDrop(0.07);
    FitOptions.Builder options =
        FitOptions.builder()
            .rank(new Rank.Variance(0.9))
            .method(Method.NORM)
            .center(true)
            .scale(true)
            .oversample(7)
            .powerIterations(1)
            .tolerance(1e-4)
            .seed(5)
            .missing(Missing.MEAN)
            .cutoff(2.5)
            .alpha(0.2)
            .epsilon(0.3)
            .failureProbability(0.01)
            .sketch(SketchFamily.SRHT)
            .sketchSize(32)
            .spread(Spread.IQR)
            .twoSided(true)
            .rounds(2)
            .drop(0.07);

    Oracle.of(rows, Precision.FLOAT64, options)
        .assertSameAs(estimator.fit(Local.table(rows, Local.DOUBLES, 3)));
  }

  @Test
  void gapsAndWrongCellsAreTreatedAlike() throws IOException {
    double[][] rows = Local.rows(RECIPE);
    for (int row = 0; row < rows.length; row++) {
      rows[row][row % 149] = Double.NaN;
    }
    rows[40][149] = -9999;
    Dataset<Row> table = Local.table(rows, Local.DOUBLES, 3);

    RowsieveModel model =
        new Rowsieve().setRank(RANK).setMissing("model").setCells(true).fit(table);

    Oracle local = Oracle.of(rows, Precision.FLOAT64, options().missing(Missing.MODEL).cells(true));
    local.assertSameAs(model);
    assertThat(Local.flags(model.transform(table)))
        .isEqualTo(local.verdicts().flags())
        .contains(0, 2);
  }

  @Test
  void tiesAreDroppedInRowOrderAcrossPartitions() throws IOException {
    double[][] rows = new double[300][];
    Arrays.setAll(rows, row -> new double[] {row % 3 == 0 ? 50 : 1 + row % 7, 1});

    RowsieveModel model =
        new Rowsieve()
            .setRank(1)
            .setMethod("norm")
            .setDrop(0.2)
            .fit(Local.table(rows, Local.DOUBLES, 4));

    assertThat(Oracle.json(model.summaryJson()).at("/flagged_by_reason/dropped").asInt())
        .isEqualTo(60);
    Oracle.of(rows, Precision.FLOAT64, options().rank(1).method(Method.NORM).drop(0.2))
        .assertSameAs(model);
  }

  @Test
  void sparseVectorsAreTheirDenseRows() throws IOException {
    double[][] rows = Local.rows(Recipe.of(500, 12, RANK));
    for (int row = 0; row < rows.length; row++) {
      Arrays.fill(rows[row], row % 9, row % 9 + 3, 0);
    }
    Arrays.fill(rows[7], 0);
    Dataset<Row> table =
        Local.table(
            Arrays.stream(rows).map(row -> Vectors.dense(row).toSparse()).toList(),
            Local.VECTORS,
            3);

    RowsieveModel model = new Rowsieve().setRank(RANK).setMethod("norm").fit(table);

    Oracle local = Oracle.of(rows, Precision.FLOAT64, options().method(Method.NORM));
    local.assertSameAs(model);
    assertThat(Local.flags(model.transform(table))).isEqualTo(local.verdicts().flags());
  }
}
