package dev.rowsieve.formats;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.formats.arrow.writer.ArrowAppender;
import dev.rowsieve.formats.arrow.writer.ArrowIdAppender;
import dev.rowsieve.formats.arrow.writer.ArrowTableAppender;
import dev.rowsieve.formats.bytes.OpeningBudget;
import dev.rowsieve.formats.csv.CsvAppender;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyAppender;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.RowAppender;
import dev.rowsieve.formats.parquet.write.ParquetAppender;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/// The formats in which a matrix can be written.
public enum OutputFormat {
  NPY,
  RAW,
  CSV,
  /// An Arrow IPC file with one `fixed_size_list` column.
  ARROW_LIST,
  /// An Arrow IPC file with a float column for each column of the matrix.
  ARROW_TABLE,
  PARQUET;

  /// The format that the extension names.
  public static OutputFormat of(Path path) {
    if (FileName.of(path).numberType() != null) {
      return RAW;
    }
    return switch (FileName.of(path).extension()) {
      case "npy" -> NPY;
      case "arrow", "feather" -> ARROW_LIST;
      case "raw", "bin" -> RAW;
      case "csv" -> CSV;
      case "parquet" -> PARQUET;
      default ->
          throw new RowsieveException(
              RowsieveException.Kind.OPTION,
              path
                  + ": the extension names no format that is written. Use .npy, .parquet, .arrow, .csv, .f32, .f64 or .raw.");
    };
  }

  /// Whether a file has room for id columns beside the matrix.
  public boolean holdsIds() {
    return this == CSV || this == ARROW_LIST || this == PARQUET;
  }

  /// Starts `file` as `matrix`, whose row count is ignored. Its ids are written if [#holdsIds].
  public RowAppender appender(OutputFile file, Description matrix, Resources resources)
      throws IOException {
    return switch (this) {
      case NPY -> new NpyAppender(file, matrix);
      case CSV -> new CsvAppender(file, matrix);
      case RAW -> RowAppender.after(new byte[0], file);
      case ARROW_LIST ->
          matrix.names().ids().isEmpty()
              ? new ArrowAppender(file, matrix)
              : new ArrowIdAppender(file, matrix);
      case ARROW_TABLE -> new ArrowTableAppender(file, matrix);
      case PARQUET -> new ParquetAppender(file, matrix, resources);
    };
  }

  /// What an [#appender] holds between one chunk of rows and the next.
  public MemoryNeed appenderNeed(Description matrix) {
    boolean holdsBatch = this == ARROW_LIST && !matrix.names().ids().isEmpty();
    return MemoryNeed.of(
        "writing the rows",
        this == PARQUET
            ? ParquetAppender.memory(matrix)
            : holdsBatch ? ArrowIdAppender.memory(matrix) : 0);
  }

  /// The most that [#appenderNeed] can be for a table that is not open yet.
  public OpeningBudget.Work work() {
    return (columnCount, _) ->
        MemoryNeed.of(
            "writing the rows",
            switch (this) {
              case PARQUET -> ParquetAppender.memory(columnCount, columnCount);
              case ARROW_LIST ->
                  ArrowIdAppender.memory(
                      new Description(name(), 0, columnCount, NumberType.FLOAT64));
              default -> 0;
            });
  }

  /// Reads `rows` on all threads, and appends them to a new file in order. The bytes do not depend
  /// on the thread count.
  public void write(Path path, RowSource rows, Resources resources) throws IOException {
    Description matrix =
        new Description(
            name(), rows.rowCount(), rows.columnCount(), NumberType.of(rows.precision()));
    int chunkRows = (int) Math.max(1, chunkBytes() / matrix.rowBytes());
    // A table's rows are transposed into a second, padded buffer.
    long bufferBytes = (this == ARROW_TABLE ? 2 * (chunkRows + 2L) : chunkRows) * matrix.rowBytes();
    Queue<MemorySegment> idle = new ConcurrentLinkedQueue<>();
    try (Arena buffers = Arena.ofShared();
        OutputFile file = new OutputFile(path);
        RowAppender appender = appender(file, matrix, resources)) {
      Fold.Task<RowAppender.PendingWrite> task =
          (firstRow, count) -> {
            MemorySegment buffer =
                Objects.requireNonNullElseGet(
                    idle.poll(), () -> buffers.allocate(bufferBytes, Long.BYTES));
            SegmentAllocator room = SegmentAllocator.slicingAllocator(buffer);
            MemorySegment chunk = room.allocate(count * matrix.rowBytes());
            try (RowSource.Reader reader = rows.newReader()) {
              reader.read(firstRow, count, chunk);
            }
            RowAppender.PendingWrite pending = appender.prepare(chunk, room);
            return () -> {
              pending.run();
              idle.add(buffer);
            };
          };
      new Workers(resources)
          .reporting("writing rows")
          .fold(rows.rowCount(), chunkRows, Fold.of(_ -> task, RowAppender.PendingWrite::run));
      appender.finish();
    }
  }

  private long chunkBytes() {
    return this == ARROW_TABLE ? ArrowAppender.BATCH_BYTES : this == CSV ? 64 << 10 : 1 << 20;
  }

  /// The memory that one chunk of rows takes on its way to the file.
  double chunkMemory(int columnCount) {
    double values = Math.max((double) chunkBytes(), (double) Double.BYTES * columnCount);
    return (this == CSV ? 8 : this == ARROW_TABLE ? 2 : 1) * values;
  }

  /// The memory that [#write] takes whatever the threads: the appender's, and the columns' names.
  double sharedMemory(int columnCount) {
    return appenderNeed(new Description(name(), 0, columnCount, NumberType.FLOAT64)).least()
        + (this == ARROW_TABLE ? 600.0 : this == CSV ? 100 : 0) * columnCount;
  }
}
