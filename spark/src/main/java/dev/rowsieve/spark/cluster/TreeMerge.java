package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.exec.Job;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/// Merges the results of all partitions on the executors, level by level, until few enough are left
/// for the driver.
///
/// Spark's `treeReduce` merges in the order of arrival. Here each node takes its children in row
/// order, so the rounding is the same whichever task ends first, or has to run again.
public final class TreeMerge {
  /// The most results that any one process holds for a merge.
  public static final int FAN_IN = 32;

  /// A shuffle's bookkeeping grows with the product of the task counts on its two sides.
  private static final int MOST_TASKS = 1024;

  private TreeMerge() {}

  /// `replies` has the encoded result of each partition, keyed by its position in row order, which
  /// is below `placeCount`.
  public static JobResult of(JavaPairRDD<Integer, byte[]> replies, int placeCount, Job<?> job) {
    JavaPairRDD<Integer, byte[]> level = replies;
    int places = placeCount;
    int count = replies.getNumPartitions();
    while (count > FAN_IN) {
      places = Math.ceilDiv(places, FAN_IN);
      count = Math.min(count, places);
      level =
          level
              .mapToPair(reply -> new Tuple2<>(reply._1() / FAN_IN, reply))
              .groupByKey(Math.min(count, MOST_TASKS))
              .mapValues(children -> ObjectBytes.encode(inOrder(children, job)));
    }
    return inOrder(level.collect(), job);
  }

  private static JobResult inOrder(Iterable<Tuple2<Integer, byte[]>> replies, Job<?> job) {
    List<Tuple2<Integer, byte[]>> sorted = new ArrayList<>();
    replies.forEach(sorted::add);
    sorted.sort(Comparator.comparing(Tuple2::_1));
    JobResult total = ObjectBytes.decode(sorted.getFirst()._2(), JobResult.class);
    for (Tuple2<Integer, byte[]> next : sorted.subList(1, sorted.size())) {
      total = total.followedBy(ObjectBytes.decode(next._2(), JobResult.class), job);
    }
    return total;
  }
}
