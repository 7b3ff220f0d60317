package dev.rowsieve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowsieve.spark.cluster.TreeMerge;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.SparkConf;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/// A master, two workers and their two executor processes, all on loopback.
@Tag("jar")
@Tag("cluster")
class ClusterTest {
  /// More than one merge takes, so that replies are lost in a shuffle too.
  private static final int PARTITIONS = TreeMerge.FAN_IN + 8;

  private SparkSession spark;

  private void start(String executorFlags) throws IOException {
    Path _ = Installation.home();
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    SparkConf conf =
        Local.conf("local-cluster[2,1,1024]")
            .set("spark.jars", Installation.JAR.toString())
            .set("spark.executor.extraJavaOptions", executorFlags)
            .set("spark.executorEnv.SPARK_LOCAL_IP", "127.0.0.1")
            .set("spark.scheduler.minRegisteredResourcesRatio", "1")
            .set("spark.cores.max", "2")
            .set("spark.locality.wait", "0");
    spark = SparkSession.builder().config(conf).getOrCreate();
  }

  @AfterEach
  void stop() {
    spark.stop();
  }

  /// Sends SIGKILL to the executor that starts the task in the middle of a job.
  private final class Killer extends Jobs {
    private final String job;
    private final AtomicInteger started = new AtomicInteger();

    Killer(String job) {
      super(spark.sparkContext());
      this.job = job;
    }

    @Override
    public void onTaskStart(SparkListenerTaskStart task) {
      if (jobOf(task.stageId()).equals(job) && started.incrementAndGet() == PARTITIONS / 2) {
        String id = " --executor-id " + task.taskInfo().executorId() + " ";
        ProcessHandle.current()
            .children()
            .filter(child -> commandOf(child).contains(id))
            .forEach(ProcessHandle::destroyForcibly);
      }
    }
  }

  private static String commandOf(ProcessHandle process) {
    return String.join(" ", process.info().arguments().orElse(new String[0]));
  }

  private static byte[] bytesOf(RowsieveModel model) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    model.model().writeTo(bytes);
    return bytes.toByteArray();
  }

  @Test
  void killingAnExecutorChangesNoByteOfTheResult() throws Exception {
    start("");
    Dataset<Row> table = table(40_000, PARTITIONS);
    Rowsieve estimator = new Rowsieve().setRank(3);
    RowsieveModel undisturbed = estimator.fit(table);
    JsonNode expected = Oracle.json(undisturbed.summaryJson());
    assertThat(expected.get("kernels").asText()).startsWith("vector");
    assertThat(expected.get("warnings")).isEmpty();
    assertThat(expected.get("rows_flagged").asInt()).isEqualTo(1000);

    for (String job : List.of("rowsieve: pass 1", "rowsieve: gate", "rowsieve: pass 2")) {
      try (Jobs killer = new Killer(job).listen()) {
        RowsieveModel model = estimator.fit(table);

        assertThat(killer.ended())
            .as("the tasks that died with their executor")
            .filteredOn(ended -> ended.task().reason() instanceof ExecutorLostFailure)
            .extracting(Jobs.Ended::job)
            .contains(job);
        assertThat(bytesOf(model)).as(job).isEqualTo(bytesOf(undisturbed));
        assertThat(Oracle.json(model.summaryJson()).get("flagged_by_reason"))
            .isEqualTo(expected.get("flagged_by_reason"));
      }
    }
  }

  @Test
  void scalarExecutorsAreReportedThoughTheDriverHasVectors() throws IOException {
    start("-Drowsieve.kernels=scalar");

    JsonNode summary = Oracle.json(new Rowsieve().setRank(3).fit(table(8000, 2)).summaryJson());

    assertThat(summary.get("kernels").asText()).isEqualTo("scalar float64");
    assertThat(summary.get("warnings"))
        .singleElement()
        .asString()
        .contains("Executors run the slower scalar kernels", "-Drowsieve.kernels=scalar is set");
  }

  /// Of rank 3 and noise, with every fortieth row far from the others. It is made by SQL, since the
  /// executors have no test classes, and shuffled, so that a lost part comes back in another order.
  private Dataset<Row> table(int rowCount, int partitions) {
    String row =
        "transform(sequence(1, 32), j -> sin(id) * j + cos(3 * id) * sin(j) * 9 + sin(7 * id) * 5"
            + " + (hash(id, j) / 2e9) * if(id % 40 = 0, 10, 0.1)) as features";
    return spark
        .range(0, rowCount, 1, 4)
        .repartition(partitions, functions.col("id"))
        .selectExpr(row);
  }
}
