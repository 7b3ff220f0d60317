package dev.rowsieve.spark;

import dev.rowsieve.formats.summary.Json;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.mllib.linalg.Vector;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;

/// The Spark half of `perf/run spark`: rowsieve and MLlib take turns on one cached DataFrame. Each
/// run is printed as a line of JSON.
///
/// The arguments are the rows, columns, rank, share of bad rows, partitions and rounds.
public final class Race {
  private final Synthetic data;
  private final Dataset<Row> table;

  private Race(Synthetic data, Dataset<Row> table) {
    this.data = data;
    this.table = table;
  }

  public static void main(String[] words) throws IOException {
    Synthetic data =
        new Synthetic(
            Long.parseLong(words[0]),
            Integer.parseInt(words[1]),
            Integer.parseInt(words[2]),
            Double.parseDouble(words[3]));
    SparkSession spark = SparkSession.builder().appName("race").getOrCreate();
    try {
      Race race = new Race(data, data.table(spark, Integer.parseInt(words[4])).cache());
      long _ = race.table.count();
      for (int round = 0; round < Integer.parseInt(words[5]); round++) {
        race.rowsieve();
        race.mllib();
        race.mllibOnCopy();
      }
    } finally {
      spark.stop();
    }
  }

  /// Uncentred, as `computeSVD` is.
  private void rowsieve() throws IOException {
    System.gc();
    long start = System.nanoTime();
    RowsieveModel model = new Rowsieve().setRank(data.rank()).setCenter(false).fit(table);
    print(
        "rowsieve", start, model.model().singularValues(), Map.of("summary", model.summaryJson()));

    start = System.nanoTime();
    Row totals =
        model
            .transform(table)
            .agg(
                functions.count_if(functions.col("flags").notEqual(0)),
                functions.count("coordinates"))
            .first();
    print("transform", start, new double[0], Map.of("flagged", totals.getLong(0)));
  }

  private void mllib() {
    System.gc();
    long start = System.nanoTime();
    print("mllib", start, svd(vectors()), Map.of());
  }

  /// MLlib asks for its rows to be cached as objects, since it reads them once for each product.
  private void mllibOnCopy() {
    System.gc();
    long start = System.nanoTime();
    JavaRDD<Vector> copy = vectors().persist(StorageLevel.MEMORY_ONLY());
    long _ = copy.count();
    double copying = secondsSince(start);
    print("mllib_on_copy", start, svd(copy), Map.of("copy_seconds", copying));
    copy.unpersist(true);
  }

  private JavaRDD<Vector> vectors() {
    return table
        .javaRDD()
        .map(row -> Vectors.fromML(row.<org.apache.spark.ml.linalg.Vector>getAs(0)));
  }

  /// Told the shape, so that it does not count.
  private double[] svd(JavaRDD<Vector> rows) {
    return new RowMatrix(rows.rdd(), data.rowCount(), data.columnCount())
        .computeSVD(data.rank(), false, 1e-9)
        .s()
        .toArray();
  }

  private static double secondsSince(long start) {
    return (double) (System.nanoTime() - start) / 1e9;
  }

  private static void print(String name, long start, double[] values, Map<String, Object> more) {
    Map<String, Object> run = new LinkedHashMap<>(more);
    run.put("seconds", secondsSince(start));
    run.put("name", name);
    run.put("singular_values", Arrays.stream(values).boxed().toList());
    System.out.println(Json.text(run).replace('\n', ' '));
  }
}
