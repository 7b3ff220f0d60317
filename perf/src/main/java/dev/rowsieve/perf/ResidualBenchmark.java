package dev.rowsieve.perf;

import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/// The distances of one block's rows from a subspace, given their coordinates in it.
@State(Scope.Thread)
public class ResidualBenchmark {
  @Param("10")
  public int rank;

  private Projector projector;
  private Panel directions;
  private Panel coordinates;

  @Setup
  public void prepare(Block block) {
    double[][] basis = Block.gaussian(rank, block.columns);
    projector = block.projector(basis);
    directions = Panel.of(block.kernels, block.arena, basis);
    coordinates = Panel.zeros(block.kernels, block.arena, block.rows, rank);
    projector.project(block.values, block.rows, coordinates);
  }

  @Benchmark
  public void residuals(Block block) {
    projector.addResidualSquares(block.values, block.rows, coordinates, directions, block.squares);
  }
}
