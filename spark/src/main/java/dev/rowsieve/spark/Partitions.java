package dev.rowsieve.spark;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.pass.Job;
import dev.rowsieve.engine.pass.Pass;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.Tuple2;

/// The partitions of a matrix and their figures, as RDDs. The figures stay on the executors until
/// this is closed. Those that are lost are measured again, by Spark's own recovery.
final class Partitions implements AutoCloseable {
  private final JavaSparkContext context;
  private final Layout layout;
  private final JavaRDD<InternalRow> values;

  /// One element a partition, so that a task is sent only its own [Span].
  private final JavaRDD<Visit> visits;

  private @Nullable JavaRDD<byte[]> figures;

  Partitions(Matrix matrix, JavaRDD<InternalRow> values, Layout layout) {
    context = JavaSparkContext.fromSparkContext(values.context());
    this.layout = layout;
    this.values = values;
    PartitionRows.Form form = matrix.form();
    visits =
        context
            .parallelize(
                layout.spans().stream().map(Wire::encode).toList(),
                Math.max(1, layout.spans().size()))
            .map(span -> new Visit(Wire.decode(span, Span.class), form, null, null));
  }

  Layout layout() {
    return layout;
  }

  /// For each partition, what it takes to run a job with these needs. Skip those with no rows.
  JavaRDD<Visit> visits(Job.Needs needs) {
    JavaRDD<Visit> ready = visits;
    if (needs != Job.Needs.ROWS) {
      ready =
          ready.zipPartitions(
              requireNonNull(figures, "no pass has measured the rows"),
              (visit, block) -> List.of(visit.next().withFigures(block.next())).iterator());
    }
    if (needs != Job.Needs.FIGURES) {
      ready =
          ready.zipPartitions(
              values, (visit, rows) -> List.of(visit.next().withRows(rows)).iterator());
    }
    return ready;
  }

  /// Runs `job` on the partitions that it touches, and merges their replies.
  Reply run(Job<?> job, Gaps gaps) {
    JavaPairRDD<Integer, byte[]> replies;
    if (job instanceof Pass pass && pass.figuresMade() > 0) {
      measure(pass, gaps);
      replies =
          touched(visits(Job.Needs.FIGURES), job)
              .mapToPair(
                  visit ->
                      new Tuple2<>(visit.span().place(), requireNonNull(visit.measured()).reply()));
    } else {
      replies =
          touched(visits(job.needs()), job)
              .mapToPair(
                  visit -> new Tuple2<>(visit.span().place(), Wire.encode(visit.run(job, gaps))));
    }
    return TreeMerge.of(replies, layout.placeCount(), job);
  }

  private void measure(Pass pass, Gaps gaps) {
    close();
    // The figures' lineage goes with every later task, and seldom has to run.
    Broadcast<byte[]> sent = context.broadcast(Wire.encode(new Tuple2<>(pass, gaps)));
    figures =
        visits(Job.Needs.ROWS)
            .map(
                visit -> {
                  Tuple2<?, ?> work = Wire.decode(sent.value(), Tuple2.class);
                  return visit.measure((Pass) work._1(), (Gaps) work._2()).block();
                })
            .setName("rowsieve figures")
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  /// The partitions that have rows.
  <T> JavaRDD<T> withRows(JavaRDD<T> all) {
    return only(all, _ -> true);
  }

  private JavaRDD<Visit> touched(JavaRDD<Visit> all, Job<?> job) {
    return only(all, span -> job.touches(span.firstRow(), span.endRow()));
  }

  private <T> JavaRDD<T> only(JavaRDD<T> all, Predicate<Span> wanted) {
    BitSet indices = new BitSet();
    for (int index = 0; index < layout.spans().size(); index++) {
      Span span = layout.spans().get(index);
      indices.set(index, span.rowCount() > 0 && wanted.test(span));
    }
    return PartitionPruningRDD.create(all.rdd(), new Among(indices)).toJavaRDD();
  }

  /// Spark sends the filter along with the tasks.
  private record Among(BitSet indices) implements Function1<Object, Object>, Serializable {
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
