package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.Treatment;
import dev.rowsieve.engine.subspace.Pass;
import java.io.Serializable;

/// The engine's view of rows on a cluster. It runs each of the engine's jobs as a Spark job.
record ClusterSite(PartitionedMatrix partitions, MatrixShape shape, Treatment gaps, JobLog jobLog)
    implements Site {
  @Override
  public long rowCount() {
    return shape.rowCount();
  }

  @Override
  public Site treated(Treatment other) {
    return new ClusterSite(partitions, shape, other, jobLog);
  }

  @Override
  public <P extends Serializable> P run(Workers workers, Job<P> job) {
    jobLog.begin(job);
    JobResult reply = partitions.run(job, gaps);
    jobLog.addKernelsOf(reply);
    if (job instanceof Pass && jobLog.passes() == 1) {
      reply.wrong().report(jobLog::warn);
    }
    return reply.resultOf(job);
  }
}
