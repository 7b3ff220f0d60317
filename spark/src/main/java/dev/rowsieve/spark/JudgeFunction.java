package dev.rowsieve.spark;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.model.Examined;
import dev.rowsieve.engine.model.Examiner;
import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.formats.result.BareResult;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.TaskContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import scala.collection.Seq;

/// What a model says of one row, as a function of Spark SQL. Each task has a copy of its own.
final class JudgeFunction implements UDF1<@Nullable Object, Row> {
  private static final long serialVersionUID = 1;
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private final BareResult result;
  private final String column;
  private final Precision precision;
  private final String[] outputs;
  private final boolean whiten;
  private transient @Nullable Bench bench;

  /// `outputs` are those of [Wiring#outputs].
  JudgeFunction(BareResult result, StructField input, List<StructField> outputs, boolean whiten) {
    this.result = result;
    column = input.name();
    precision = Columns.decoder(input).precision();
    this.outputs = outputs.stream().map(StructField::name).toArray(String[]::new);
    this.whiten = whiten;
  }

  /// The native memory of one copy.
  private record Bench(Arena arena, Examiner examiner, MemorySegment row, int width)
      implements Runnable {
    @Override
    public void run() {
      try (arena) {
        examiner.close();
      }
    }
  }

  /// Loaded only on a driver that works out a small table itself, with no task whose end would free
  /// the memory.
  private static final class Collector {
    static final Cleaner CLEANER = Cleaner.create();
  }

  /// Synchronized, since the kernels would not notice their memory being freed.
  @Override
  public synchronized Row call(@Nullable Object values) {
    if (bench == null) {
      bench = open();
    }
    load(values, bench);
    Examined found = examine(bench);
    Object[] fields = new Object[outputs.length];
    for (int i = 0; i < fields.length; i++) {
      fields[i] =
          switch (outputs[i]) {
            case Wiring.FLAGS -> Integer.valueOf(found.judged().flags()[0]);
            case Wiring.SCORE -> Double.valueOf(found.judged().scores()[0]);
            default -> Vectors.dense(found.coordinates());
          };
    }
    return RowFactory.create(fields);
  }

  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by the bench.
  private Bench open() {
    if (Kernels.fallbackReason().isPresent() && !WARNED.getAndSet(true)) {
      LoggerFactory.getLogger(RowsieveModel.class)
          .warn("The slower scalar kernels run, because {}.", Kernels.fallbackReason().get());
    }
    Model model = result.model();
    boolean coordinates = List.of(outputs).contains(Wiring.COORDINATES);
    Examiner.Wanted wanted = new Examiner.Wanted(true, coordinates, whiten, Examiner.Rows.NONE);
    Arena arena = Arena.ofShared();
    Bench opened =
        new Bench(
            arena,
            new Examiner(model, precision, wanted, arena),
            arena.allocate((long) model.columnCount() * precision.bytes(), Long.BYTES),
            model.columnCount());
    TaskContext task = TaskContext.get();
    if (task == null) {
      Collector.CLEANER.register(this, opened);
    } else {
      task.addTaskCompletionListener((TaskCompletionListener) _ -> release());
    }
    return opened;
  }

  private synchronized void release() {
    if (bench != null) {
      bench.run();
      bench = null;
    }
  }

  private void load(@Nullable Object values, Bench into) {
    int length = values instanceof Vector v ? v.size() : values instanceof Seq<?> s ? s.size() : 0;
    if (length != 0 && length != into.width) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          "a row of '"
              + column
              + "' has "
              + length
              + " values, but the model has "
              + into.width
              + " columns. Give every row that length, or make that one null.");
    }
    if (length > 0 && values instanceof Vector vector) {
      into.row.copyFrom(MemorySegment.ofArray(vector.toArray()));
      return;
    }
    Seq<?> list = length > 0 ? (Seq<?>) values : null;
    for (int i = 0; i < into.width; i++) {
      if (list != null && list.apply(i) instanceof Number value) {
        precision.set(into.row, i, value.doubleValue());
      } else {
        precision.setMissing(into.row, i);
      }
    }
  }

  private Examined examine(Bench loaded) {
    try {
      return loaded.examiner.examine(loaded.row, 0, 1);
    } catch (RowsieveException e) {
      if (e.getCause() instanceof Gaps.Found gap) {
        String finding = gap.finding("a row", gap.column() + " of '" + column + "'");
        throw new RowsieveException(e.kind(), finding, gap);
      }
      throw e;
    }
  }
}
