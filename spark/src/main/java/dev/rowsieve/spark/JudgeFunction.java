package dev.rowsieve.spark;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.model.AppliedRows;
import dev.rowsieve.engine.model.RowApplier;
import dev.rowsieve.formats.result.BareResult;
import dev.rowsieve.spark.cluster.SparkColumns;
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

/// The Spark SQL function that judges one row by a model. Each task has a copy of its own.
final class JudgeFunction implements UDF1<@Nullable Object, Row> {
  private static final long serialVersionUID = 1;
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private final BareResult result;
  private final String column;
  private final Precision precision;
  private final String[] outputs;
  private final boolean whiten;
  private transient @Nullable JudgeBuffers buffers;
  private transient boolean hasWarnedOfLength;

  /// `outputs` are those of [StageParams#outputs].
  JudgeFunction(BareResult result, StructField input, List<StructField> outputs, boolean whiten) {
    this.result = result;
    column = input.name();
    precision = SparkColumns.decoder(input).precision();
    this.outputs = outputs.stream().map(StructField::name).toArray(String[]::new);
    this.whiten = whiten;
  }

  /// The native memory of one copy.
  private record JudgeBuffers(Arena arena, RowApplier applier, MemorySegment row, int width)
      implements Runnable {
    @Override
    public void run() {
      try (arena) {
        applier.close();
      }
    }
  }

  /// This class is loaded only when the driver evaluates a small table itself. There is then no
  /// task whose end would free the memory.
  private static final class CleanerHolder {
    static final Cleaner CLEANER = Cleaner.create();
  }

  /// This is synchronized, since the kernels would not notice their memory being freed.
  @Override
  public synchronized Row call(@Nullable Object values) {
    if (buffers == null) {
      buffers = open();
    }
    load(values, buffers);
    AppliedRows found = judge(buffers);
    Object[] fields = new Object[outputs.length];
    for (int i = 0; i < fields.length; i++) {
      fields[i] =
          switch (outputs[i]) {
            case StageParams.FLAGS ->
                Integer.valueOf(Byte.toUnsignedInt(found.judged().flags()[0]));
            case StageParams.SCORE -> Double.valueOf(found.judged().scores()[0]);
            default -> Vectors.dense(found.coordinates());
          };
    }
    return RowFactory.create(fields);
  }

  @SuppressWarnings("MustBeClosedChecker") // The arena is closed with the buffers.
  private JudgeBuffers open() {
    if (Kernels.fallbackReason().isPresent() && !WARNED.getAndSet(true)) {
      LoggerFactory.getLogger(RowsieveModel.class)
          .warn("The slower scalar kernels run, because {}.", Kernels.fallbackReason().get());
    }
    Model model = result.model();
    boolean coordinates = List.of(outputs).contains(StageParams.COORDINATES);
    RowApplier.Request wanted =
        new RowApplier.Request(true, coordinates, whiten, RowApplier.RowValues.NONE);
    Arena arena = Arena.ofShared();
    JudgeBuffers opened =
        new JudgeBuffers(
            arena,
            new RowApplier(model, precision, wanted, arena),
            arena.allocate((long) model.columnCount() * precision.bytes(), Long.BYTES),
            model.columnCount());
    TaskContext task = TaskContext.get();
    if (task == null) {
      CleanerHolder.CLEANER.register(this, opened);
    } else {
      task.addTaskCompletionListener((TaskCompletionListener) _ -> release());
    }
    return opened;
  }

  private synchronized void release() {
    if (buffers != null) {
      buffers.run();
      buffers = null;
    }
  }

  private void load(@Nullable Object values, JudgeBuffers into) {
    int length = values instanceof Vector v ? v.size() : values instanceof Seq<?> s ? s.size() : 0;
    boolean fits = length == into.width;
    if (fits && values instanceof Vector vector) {
      into.row.copyFrom(MemorySegment.ofArray(vector.toArray()));
      return;
    }
    if (!fits && length != 0 && !hasWarnedOfLength) {
      hasWarnedOfLength = true;
      LoggerFactory.getLogger(RowsieveModel.class)
          .warn(
              "A row of '{}' has a length of {}, but the model has {} columns. Every such row is read as a row of missing values.",
              column,
              length,
              into.width);
    }
    Seq<?> list = fits ? (Seq<?>) values : null;
    for (int i = 0; i < into.width; i++) {
      if (list != null && list.apply(i) instanceof Number value) {
        precision.set(into.row, i, value.doubleValue());
      } else {
        precision.setMissing(into.row, i);
      }
    }
  }

  private AppliedRows judge(JudgeBuffers loaded) {
    try {
      return loaded.applier.apply(loaded.row, 0, 1);
    } catch (RowsieveException e) {
      if (e.getCause() instanceof GapRule.GapFound gap) {
        String finding = gap.finding("a row", gap.column() + " of '" + column + "'");
        throw new RowsieveException(e.kind(), finding, gap);
      }
      throw e;
    }
  }
}
