package dev.rowsieve.spark.cluster;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/// Makes a table of one column a [scan][QueryPlans#isScan], if need be by caching it on the
/// executors until this is closed.
public record CachedScan(Dataset<Row> table, @Nullable Dataset<Row> cached)
    implements AutoCloseable {

  /// Caches `column` if it is not already a scan, or if a cache is `wanted`.
  public static CachedScan of(Dataset<Row> column, boolean wanted) {
    if (!wanted && QueryPlans.isScan(column)) {
      return new CachedScan(column, null);
    }
    // A partition that is lost and made again must have its rows in the order that they had.
    Dataset<Row> ordered =
        QueryPlans.isShuffled(column)
            ? column.sortWithinPartitions(
                functions.xxhash64(SparkColumns.named(column.columns()[0])))
            : column;
    ordered.persist(StorageLevel.MEMORY_AND_DISK());
    // Only a plan that is made from now on reads the cache.
    return new CachedScan(ordered.select("*"), ordered);
  }

  @Override
  public void close() {
    if (cached != null) {
      cached.unpersist(false);
    }
  }
}
