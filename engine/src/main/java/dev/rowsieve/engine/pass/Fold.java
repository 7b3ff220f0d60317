package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.RowSource;
import java.io.IOException;
import java.lang.foreign.Arena;

/// A computation over rows, as partial results of chunks that are merged in row order.
public interface Fold<P> {
  /// The most results for each thread that exist at once, finished or not.
  int PARTIALS_PER_THREAD = 3;

  /// Prepares one thread. Memory from `arena` is freed when the thread has finished.
  Task<P> newTask(Arena arena) throws IOException;

  /// Takes the next chunk's result. Never called by two threads at once.
  void merge(P partial) throws IOException;

  /// Prepares one thread, as [Fold#newTask].
  @FunctionalInterface
  interface Tasks<P> {
    Task<P> newTask(Arena arena) throws IOException;
  }

  /// Takes the results in row order, as [Fold#merge].
  @FunctionalInterface
  interface Sink<P> {
    void accept(P partial) throws IOException;
  }

  static <P> Fold<P> of(Tasks<P> tasks, Sink<P> sink) {
    return new Fold<>() {
      @Override
      public Task<P> newTask(Arena arena) throws IOException {
        return tasks.newTask(arena);
      }

      @Override
      public void merge(P partial) throws IOException {
        sink.accept(partial);
      }
    };
  }

  /// One thread's share of the work.
  @FunctionalInterface
  interface Task<P> extends AutoCloseable {
    P run(long firstRow, int count) throws IOException;

    @Override
    default void close() throws IOException {}

    /// This task, with `next` applied to each of its results.
    default <Q> Task<Q> then(Step<P, Q> next) {
      Task<P> first = this;
      return new Task<>() {
        @Override
        public Q run(long firstRow, int count) throws IOException {
          return next.apply(first.run(firstRow, count));
        }

        @Override
        public void close() throws IOException {
          first.close();
        }
      };
    }

    /// A task with a reader of its own, which it closes.
    static <P> Task<P> reading(RowSource source, Reading<P> work) throws IOException {
      RowSource.Reader reader = source.newReader();
      return new Task<>() {
        @Override
        public P run(long firstRow, int count) throws IOException {
          return work.run(reader, firstRow, count);
        }

        @Override
        public void close() throws IOException {
          reader.close();
        }
      };
    }
  }

  /// More work on the result of a chunk.
  @FunctionalInterface
  interface Step<P, Q> {
    Q apply(P partial) throws IOException;
  }

  /// Work on a chunk of a source's rows.
  @FunctionalInterface
  interface Reading<P> {
    P run(RowSource.Reader reader, long firstRow, int count) throws IOException;
  }
}
