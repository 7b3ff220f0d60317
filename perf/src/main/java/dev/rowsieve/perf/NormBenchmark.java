package dev.rowsieve.perf;

import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowSquares;
import java.lang.foreign.MemorySegment;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/// Exact norms of the next block of a buffer that no cache holds, so memory sets the limit.
@State(Scope.Thread)
public class NormBenchmark {
  /// The size of each thread's buffer.
  @Param("1024")
  public long mebibytes;

  private RowSquares meter;
  private Panel[] blocks;
  private int next;

  @Setup
  public void prepare(Block block) {
    long blockBytes = (long) block.rows * block.columns * block.precision.bytes();
    blocks = new Panel[(int) ((mebibytes << 20) / blockBytes)];
    Panel buffer =
        Panel.gapless(block.kernels, block.arena, blocks.length * block.rows, block.columns);
    Pages.makeHuge(buffer.memory());
    for (int i = 0; i < blocks.length; i++) {
      blocks[i] = buffer.rows(i * block.rows, block.rows);
      MemorySegment.copy(block.values.memory(), 0, blocks[i].memory(), 0, blockBytes);
    }
    meter = new RowSquares(block.kernels, block.arena, block.rows);
  }

  @Benchmark
  public void norms(Block block) {
    meter.addTo(blocks[next], block.rows, block.squares, 0);
    next = (next + 1) % blocks.length;
  }
}
