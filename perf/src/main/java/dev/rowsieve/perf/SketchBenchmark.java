package dev.rowsieve.perf;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.SketchFamily;
import dev.rowsieve.engine.sketch.NormSketch;
import dev.rowsieve.engine.sketch.SketchPlan;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/// Sketched norms of one block, beside exact ones.
@State(Scope.Thread)
public class SketchBenchmark {
  /// Each family with its size. 13365 is the default for a million rows; a dense sketch is only of
  /// use when it is narrower than the rows.
  @Param({"EXACT:1024", "SPARSE:13365", "SRHT:13365", "GAUSSIAN:256"})
  public String sketch;

  private NormSketch.Meter meter;

  @Setup
  public void prepare(Block block) {
    String[] parts = sketch.split(":", 2);
    double epsilon = FitOptions.builder().build().epsilon();
    meter =
        new SketchPlan(SketchFamily.valueOf(parts[0]), Integer.parseInt(parts[1]), epsilon)
            .draw(block.kernels, block.arena, block.columns, new SplittableRandom(1))
            .newMeter(block.arena, block.rows);
  }

  @Benchmark
  public void sketch(Block block) {
    meter.addTo(block.values, block.rows, block.squares, 0);
  }
}
