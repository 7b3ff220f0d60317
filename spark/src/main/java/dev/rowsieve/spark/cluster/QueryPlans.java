package dev.rowsieve.spark.cluster;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeLike;

/// What a DataFrame's query plan tells about reading it.
public final class QueryPlans {
  private QueryPlans() {}

  /// Returns the rows in Spark's internal encoding. Each is valid only until the next is taken.
  public static JavaRDD<InternalRow> rows(Dataset<Row> table) {
    return table.queryExecution().toRdd().toJavaRDD();
  }

  /// Whether the table only selects and computes from files or from a cache. Such a table is cheap
  /// to read again, and has the same rows in the same partitions whichever of its columns are read.
  static boolean isScan(Dataset<Row> table) {
    return isScan(table.queryExecution().optimizedPlan());
  }

  private static boolean isScan(LogicalPlan plan) {
    return switch (plan) {
      case Project project -> project.deterministic() && isScan(project.child());
      case Filter filter -> filter.deterministic() && isScan(filter.child());
      case LogicalRelation source -> source.relation() instanceof HadoopFsRelation;
      default -> plan instanceof InMemoryRelation;
    };
  }

  /// Whether the rows of a partition come in the order in which a shuffle happens to fetch them.
  static boolean isShuffled(Dataset<Row> table) {
    SparkPlan plan = table.queryExecution().executedPlan();
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      plan = adaptive.executedPlan();
    }
    return plan.outputOrdering().isEmpty()
        && plan.exists(step -> step instanceof ShuffleExchangeLike);
  }

  /// Counts the rows in each partition of a scan, without decoding any column.
  static List<Long> rowCounts(Dataset<Row> scan) {
    return rows(scan.select()).mapPartitions(rows -> List.of(count(rows)).iterator()).collect();
  }

  private static long count(Iterator<InternalRow> rows) {
    long count = 0;
    for (; rows.hasNext(); rows.next()) {
      count++;
    }
    return count;
  }
}
