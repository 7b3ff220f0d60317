package dev.rowsieve.formats.arrow.writer;

import dev.rowsieve.engine.kernel.Transposer;
import dev.rowsieve.engine.kernel.Transposer.Lines;
import dev.rowsieve.formats.arrow.IpcFraming;
import dev.rowsieve.formats.arrow.copy.BatchShape;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.stream.IntStream;

/// Writes float rows as an Arrow IPC file with the columns `c0`, `c1` and so on. Each call that
/// appends rows makes one record batch.
public final class ArrowTableAppender implements RowAppender {
  private final Description matrix;
  private final OutputMetadata metadata;
  private final BatchWriter writer;

  public ArrowTableAppender(OutputFile file, Description matrix) throws IOException {
    this.matrix = matrix;
    metadata =
        new OutputMetadata(
            IntStream.range(0, matrix.columnCount())
                .mapToObj(i -> new OutputColumn("c" + i, matrix.type(), 0))
                .toList());
    writer = new BatchWriter(file, metadata, metadata.plainShape(1));
  }

  @Override
  public void append(MemorySegment rows) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      prepare(rows, arena).run();
    }
  }

  /// Takes the size of the rows from `spare`, and up to 8 bytes of padding for each column.
  @Override
  public PendingWrite prepare(MemorySegment rows, SegmentAllocator spare) {
    int count = (int) (rows.byteSize() / matrix.rowBytes());
    BatchShape layout = metadata.plainShape(count);
    MemorySegment body = spare.allocate(layout.bodyLength(), IpcFraming.ALIGNMENT).fill((byte) 0);
    Lines columns = new Lines(body, body.byteSize() / matrix.columnCount());
    new Transposer(matrix.type().precision())
        .copy(new Lines(rows, matrix.rowBytes()), columns, count, matrix.columnCount());
    return () -> {
      writer.write(body);
      writer.endBatch(layout);
    };
  }

  @Override
  public void finish() throws IOException {
    writer.finish();
  }
}
