package dev.rowsieve.perf;

import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Panel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/// Centres and scales one block.
@State(Scope.Thread)
public class AffineBenchmark {
  private AffineMap map;
  private Panel target;

  @Setup
  public void prepare(Block block) {
    double[][] terms = Block.gaussian(2, block.columns);
    map = new AffineMap(block.kernels, block.arena, terms[0], terms[1]);
    target = Panel.zeros(block.kernels, block.arena, block.rows, block.columns);
  }

  @Benchmark
  public void affine(Block block) {
    map.apply(block.values, 0, block.rows, target, 0);
  }
}
