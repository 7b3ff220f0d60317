package dev.rowsieve.perf;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.stats.FigureSeries;
import dev.rowsieve.engine.stats.Selection;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/// The exact median of per-row figures in memory, on the engine's own threads.
@State(Scope.Benchmark)
public class SelectionBenchmark {
  @Param("10000000")
  public int rows;

  @Param("2")
  public int threads;

  private Workers workers;
  private FigureSeries figures;

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(1);
    double[] norms = new double[rows];
    Arrays.setAll(norms, _ -> random.nextGaussian(100, 20));
    figures = FigureSeries.of(norms);
    workers = new Workers(Resources.defaults().withThreads(threads));
  }

  @Benchmark
  public double selection() throws IOException {
    return new Selection(workers, figures).median();
  }
}
