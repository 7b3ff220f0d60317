package dev.rowsieve.perf;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.subspace.RangePass;
import dev.rowsieve.engine.subspace.RangeSums;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/// A whole range-finder pass over a matrix in memory, on the engine's own threads.
@State(Scope.Benchmark)
public class RangePassBenchmark {
  @Param({"FLOAT32", "FLOAT64"})
  public Precision precision;

  @Param({"20", "60"})
  public int width;

  @Param("100000")
  public int rows;

  @Param("1024")
  public int columns;

  @Param("2")
  public int threads;

  private Workers workers;
  private RowSource source;
  private RowFilter everyRow;
  private double[][] basis;

  @Setup
  public void prepare() {
    long count = (long) rows * columns;
    MemorySegment values = Arena.global().allocate(count * precision.bytes(), 64);
    Pages.makeHuge(values);
    SplittableRandom random = new SplittableRandom(1);
    for (long i = 0; i < count; i++) {
      precision.set(values, i, random.nextDouble() - 0.5);
    }
    source = new MemoryRows(rows, columns, precision, values);
    workers = new Workers(Resources.defaults().withThreads(threads));
    everyRow = RowFilter.of(new byte[rows]);
    basis = Block.gaussian(width, columns);
  }

  @Benchmark
  public RangeSums rangePass() throws IOException {
    return new RangePass(everyRow, Standardizer.identity(columns), basis).sumsOf(workers, source);
  }

  private record MemoryRows(
      long rowCount, int columnCount, Precision precision, MemorySegment values)
      implements RowSource {
    @Override
    public Reader newReader() {
      long rowBytes = (long) columnCount * precision.bytes();
      return (firstRow, count, target) ->
          MemorySegment.copy(values, firstRow * rowBytes, target, 0, count * rowBytes);
    }
  }
}
