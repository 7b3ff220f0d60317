package dev.rowsieve.spark.cluster;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.rows.Treatment;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.Tuple2;

/// The partitions of a matrix and their figures, as RDDs. The figures stay on the executors until
/// this is closed. Those that are lost are measured again, by Spark's own recovery.
public final class PartitionedMatrix implements AutoCloseable {
  private final JavaSparkContext context;
  private final RowNumbering numbering;
  private final JavaRDD<InternalRow> values;

  /// This has one element in each partition, so that a task is sent only its own [PartitionRange].
  private final JavaRDD<PartitionTask> tasks;

  private @Nullable JavaRDD<byte[]> figures;

  PartitionedMatrix(MatrixColumns matrix, JavaRDD<InternalRow> values, RowNumbering numbering) {
    context = JavaSparkContext.fromSparkContext(values.context());
    this.numbering = numbering;
    this.values = values;
    PartitionRows.RowEncoding encoding = matrix.encoding();
    tasks =
        context
            .parallelize(
                numbering.ranges().stream().map(ObjectBytes::encode).toList(),
                Math.max(1, numbering.ranges().size()))
            .map(
                range ->
                    new PartitionTask(
                        ObjectBytes.decode(range, PartitionRange.class), encoding, null, null));
  }

  RowNumbering numbering() {
    return numbering;
  }

  /// Returns a task for each partition, with the rows or figures that a job `needs`. The caller
  /// must skip the partitions that have no rows.
  public JavaRDD<PartitionTask> tasks(Job.Needs needs) {
    JavaRDD<PartitionTask> ready = tasks;
    if (needs != Job.Needs.ROWS) {
      ready =
          ready.zipPartitions(
              requireNonNull(figures, "no pass has measured the rows"),
              (task, block) -> List.of(task.next().withFigures(block.next())).iterator());
    }
    if (needs != Job.Needs.FIGURES) {
      ready =
          ready.zipPartitions(
              values, (task, rows) -> List.of(task.next().withRows(rows)).iterator());
    }
    return ready;
  }

  /// Runs `job` on the partitions that it touches, and merges their results.
  JobResult run(Job<?> job, Treatment gaps) {
    boolean measures = !job.figuresMade().isEmpty();
    if (measures) {
      measure(job, gaps);
    }
    JavaRDD<PartitionTask> touched =
        only(
            tasks(measures ? Job.Needs.FIGURES : job.needs()),
            range -> job.touches(range.firstRow(), range.endRow()));
    Function<PartitionTask, byte[]> reply =
        measures
            ? task -> requireNonNull(task.measured()).reply()
            : task -> ObjectBytes.encode(task.run(job, gaps));
    JavaPairRDD<Integer, byte[]> replies =
        touched.keyBy(task -> task.range().place()).mapValues(reply);
    return TreeMerge.of(replies, numbering.placeCount(), job);
  }

  private void measure(Job<?> pass, Treatment gaps) {
    close();
    // The figures' lineage goes with every later task, and seldom has to run.
    Broadcast<byte[]> sent = context.broadcast(ObjectBytes.encode(new Tuple2<>(pass, gaps)));
    figures =
        tasks(Job.Needs.ROWS)
            .map(
                task -> {
                  Tuple2<?, ?> work = ObjectBytes.decode(sent.value(), Tuple2.class);
                  return task.measure((Job<?>) work._1(), (Treatment) work._2()).block();
                })
            .setName("rowsieve figures")
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  /// Leaves out the partitions that have no rows.
  public <T> JavaRDD<T> withRows(JavaRDD<T> all) {
    return only(all, _ -> true);
  }

  private <T> JavaRDD<T> only(JavaRDD<T> all, Predicate<PartitionRange> wanted) {
    BitSet indices = new BitSet();
    for (int index = 0; index < numbering.ranges().size(); index++) {
      PartitionRange range = numbering.ranges().get(index);
      indices.set(index, range.rowCount() > 0 && wanted.test(range));
    }
    return PartitionPruningRDD.create(all.rdd(), new PartitionFilter(indices)).toJavaRDD();
  }

  /// Spark sends the filter along with the tasks.
  private record PartitionFilter(BitSet indices)
      implements Function1<Object, Object>, Serializable {
    @Override
    public Object apply(Object index) {
      return indices.get((Integer) index);
    }
  }

  @Override
  public void close() {
    if (figures != null) {
      figures.unpersist(false);
      figures = null;
    }
  }
}
