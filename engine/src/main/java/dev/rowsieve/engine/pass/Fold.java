package dev.rowsieve.engine.pass;

import java.io.IOException;
import java.lang.foreign.Arena;

/// A computation over rows, as partial results of chunks that are merged in row order.
public interface Fold<P> {
  /// Prepares one thread. Memory from `arena` is freed when the thread has finished.
  Task<P> newTask(Arena arena) throws IOException;

  /// Takes the next chunk's result. Never called by two threads at once.
  void merge(P partial);

  /// One thread's share of the work.
  @FunctionalInterface
  interface Task<P> extends AutoCloseable {
    P run(long firstRow, int count) throws IOException;

    @Override
    default void close() throws IOException {}
  }
}
