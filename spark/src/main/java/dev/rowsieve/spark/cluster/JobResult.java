package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.formats.table.WrongVectors;
import java.io.Serializable;
import java.util.TreeMap;

/// A job's result for some partitions, and the kernels of the executors that made it.
///
/// @param kernels each description, with what kept SIMD from running there, or the empty string
/// @param wrong among the rows that the job read
@SuppressWarnings("NonApiType") // It must be serializable.
public record JobResult(Serializable result, TreeMap<String, String> kernels, WrongVectors wrong)
    implements Serializable {
  /// Pairs a result with this process's kernels.
  static JobResult of(Serializable result, Precision precision, WrongVectors wrong) {
    TreeMap<String, String> kernels = new TreeMap<>();
    kernels.put(Kernels.best(precision).description(), Kernels.fallbackReason().orElse(""));
    return new JobResult(result, kernels, wrong);
  }

  /// Merges this with the result for the rows that come next. The merge may change this result.
  <P extends Serializable> JobResult followedBy(JobResult next, Job<P> job) {
    kernels.putAll(next.kernels);
    return new JobResult(
        job.merge(resultOf(job), next.resultOf(job)), kernels, wrong.followedBy(next.wrong));
  }

  @SuppressWarnings({"unchecked", "UnusedVariable"}) // The job that made it gives its type.
  <P extends Serializable> P resultOf(Job<P> job) {
    return (P) result;
  }
}
