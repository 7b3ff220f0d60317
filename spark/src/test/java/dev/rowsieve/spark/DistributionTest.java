package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.synthetic.Recipe;
import dev.rowsieve.formats.table.WrongVectors;
import dev.rowsieve.spark.cluster.JobResult;
import dev.rowsieve.spark.cluster.ObjectBytes;
import dev.rowsieve.spark.cluster.TreeMerge;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class DistributionTest {
  private static final AtomicLong READS = new AtomicLong();

  private static Rowsieve byNorm() {
    return new Rowsieve().setRank(1).setMethod("norm");
  }

  /// Its merge is not commutative.
  private record Joining() implements Job<String> {
    @Override
    public Needs needs() {
      return Needs.FIGURES;
    }

    @Override
    public String run(Workers workers, Shard shard) {
      throw new UnsupportedOperationException();
    }

    @Override
    public String merge(String earlier, String later) {
      return earlier + " " + later;
    }
  }

  @Test
  void treeMergesInRowOrderAndLeavesTheDriverFewReplies() throws Exception {
    int placeCount = 3 * TreeMerge.FAN_IN * TreeMerge.FAN_IN;
    List<Integer> places = IntStream.range(0, 40).map(i -> i * 76).boxed().toList();
    List<Tuple2<Integer, byte[]>> replies = new ArrayList<>();
    for (int place : places) {
      replies.add(
          new Tuple2<>(
              place,
              ObjectBytes.encode(
                  new JobResult(
                      "" + place, new TreeMap<>(), new WrongVectors("file", "column", 1)))));
    }
    Collections.shuffle(replies, new Random(1));
    SparkContext context = Local.spark().sparkContext();

    try (Jobs jobs = new Jobs(context).listen()) {
      JobResult merged =
          TreeMerge.of(
              JavaSparkContext.fromSparkContext(context).parallelizePairs(replies, replies.size()),
              placeCount,
              new Joining());

      assertThat(merged.result())
          .isEqualTo(places.stream().map(String::valueOf).collect(Collectors.joining(" ")));
      assertThat(jobs.ended()).filteredOn(DistributionTest::reachesDriver).hasSize(3);
    }
  }

  private static boolean reachesDriver(Jobs.Ended ended) {
    return ended.task().taskType().equals("ResultTask");
  }

  @Test
  void morePartitionsThanOneMergeTakesGiveTheSameFit() throws IOException {
    double[][] rows = Local.rows(Recipe.of(3000, 20, 1));

    RowsieveModel model = byNorm().fit(Local.table(rows, Local.DOUBLES, 45));

    Oracle.of(rows, Precision.FLOAT64, FitOptions.builder().rank(1).method(Method.NORM))
        .assertSameAs(model);
  }

  @Test
  void medianOfManyRowsIsExactAndTheDriverGetsNoMoreForThem() throws Exception {
    long few = bytesToDriver(300_001);
    long many = bytesToDriver(1_200_001);

    // A bit for each row would add 112 kB.
    assertThat(many).isPositive().isLessThan(few + 50_000);
  }

  /// The norms are 0, 1, 2, … in a scattered order.
  private static long bytesToDriver(long rowCount) throws Exception {
    Dataset<Row> table =
        Local.spark()
            .range(0, rowCount, 1, 2)
            .selectExpr("array(double(id * 7919 % " + rowCount + ")) as features");
    try (Jobs jobs = new Jobs(Local.spark().sparkContext()).listen()) {
      var gate = Oracle.json(byNorm().fit(table).summaryJson()).get("norm_gate");

      assertThat(gate.get("median").asDouble()).isEqualTo((double) (rowCount - 1) / 2);
      assertThat(gate.get("spread").asDouble()).isEqualTo(1.4826 * ((double) (rowCount - 1) / 4));
      return jobs.ended().stream().mapToLong(end -> end.task().taskMetrics().resultSize()).sum();
    }
  }

  @Test
  void shuffledRowsGiveTheSameBytesWhateverOrderTheyArriveIn() {
    double[][] rows = Local.rows(Recipe.of(5000, 20, 2));
    Dataset<Row> table = Local.table(rows, Local.FLOATS, 2);
    Dataset<Row> reversed = table.sortWithinPartitions(functions.desc("id"));
    Rowsieve estimator = new Rowsieve().setRank(2);

    RowsieveModel one = estimator.fit(table.repartition(2, functions.col("id")));
    RowsieveModel other =
        estimator.fit(reversed.localCheckpoint().repartition(2, functions.col("id")));

    assertThat(other.model().singularValues()).isEqualTo(one.model().singularValues());
  }

  @Test
  void rowsThatChangeBetweenPassesAreRefused() {
    int rowCount = 200;
    Dataset<Row> ids = Local.spark().range(0, rowCount, 1, 1).toDF().cache();
    // It passes for deterministic, and gives the rows in another order after a few reads.
    UDF1<Long, double[]> unsteady =
        id -> new double[] {1, READS.getAndIncrement() < 3L * rowCount ? id : rowCount - 1 - id};
    Dataset<Row> table =
        ids.select(functions.udf(unsteady, Local.DOUBLES).apply(ids.col("id")).as("features"));

    assertThatThrownBy(() -> byNorm().fit(table))
        .isInstanceOf(RowsieveException.class)
        .hasMessageContaining("partition 0: the rows or their order changed between two reads");
    ids.unpersist();
  }

  @Test
  void fitLeavesTheCallersCacheAndDescriptionAndNothingOfItsOwn() {
    SparkContext context = Local.spark().sparkContext();
    Dataset<Row> table = Local.table(Local.rows(Recipe.of(100, 5, 1)), Local.DOUBLES, 2);
    Dataset<Row> cached = table.filter("id > 3").cache();
    assertThat(cached.count()).isEqualTo(96);
    var before = JavaSparkContext.fromSparkContext(context).getPersistentRDDs().keySet();
    context.setJobDescription("mine");

    RowsieveModel _ = byNorm().fit(table);
    RowsieveModel _ = byNorm().fit(cached);
    assertThatThrownBy(() -> byNorm().setDrop(0.999).fit(table)).hasMessageContaining("no row");

    assertThat(JavaSparkContext.fromSparkContext(context).getPersistentRDDs().keySet())
        .isEqualTo(before);
    assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("mine");
    context.setJobDescription(null);
    cached.unpersist();
  }
}
