/// Runs the engine's jobs over the partitions of a DataFrame. It is internal, and no part of the
/// API.
@NullMarked
package dev.rowsieve.spark.cluster;

import org.jspecify.annotations.NullMarked;
