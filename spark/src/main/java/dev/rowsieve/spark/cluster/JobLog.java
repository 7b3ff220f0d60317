package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.subspace.Pass;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/// Names each job of a fit for Spark's log and web UI, and collects the jobs' kernels and warnings.
final class JobLog implements AutoCloseable {
  private static final String DESCRIPTION = "spark.job.description";

  private final SparkContext context;
  private final @Nullable String callersDescription;
  private final Consumer<String> listener;
  private final Set<String> kernels = new TreeSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private int jobs;
  private int passes;

  JobLog(SparkContext context, Consumer<String> listener) {
    this.listener = listener;
    this.context = context;
    callersDescription = context.getLocalProperty(DESCRIPTION);
  }

  void begin(String step) {
    jobs++;
    context.setJobDescription("rowsieve: " + step);
  }

  void begin(Job<?> job) {
    if (job instanceof Pass) {
      passes++;
      begin("pass " + passes);
    } else {
      begin(job.needs() == Job.Needs.ROWS ? "sample" : "gate");
    }
  }

  void addKernelsOf(JobResult reply) {
    kernels.addAll(reply.kernels().keySet());
    for (String obstacle : reply.kernels().values()) {
      if (!obstacle.isEmpty()) {
        warn(
            "Executors run the slower scalar kernels, because "
                + obstacle
                + ". Their JVM flags are in spark.executor.extraJavaOptions.");
      }
    }
  }

  int jobs() {
    return jobs;
  }

  int passes() {
    return passes;
  }

  /// Describes the kernels of the executors. Where they differ, scalar ones are named first.
  String kernels() {
    return String.join(", ", kernels);
  }

  void warn(String warning) {
    if (warnings.add(warning)) {
      listener.accept(warning);
    }
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() {
    context.setLocalProperty(DESCRIPTION, callersDescription);
  }
}
