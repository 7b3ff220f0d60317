package dev.rowsieve.formats.arrow;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.kernel.Transposer;
import dev.rowsieve.engine.kernel.Transposer.Lines;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowChunks;
import dev.rowsieve.formats.matrix.NumberType;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// Writes an uncompressed Arrow IPC file. Every batch but the last has the same size, so each
/// thread knows where its batch goes.
public final class ArrowOutput {
  private static final long BATCH_BYTES = 16 << 20;

  private final RowSource rows;
  private final OutputMetadata metadata;
  private final boolean asTable;
  private final long rowBytes;
  private final int batchRows;

  private ArrowOutput(RowSource rows, boolean asTable) {
    this.rows = rows;
    this.asTable = asTable;
    NumberType type = NumberType.of(rows.precision());
    metadata =
        new OutputMetadata(
            asTable
                ? IntStream.range(0, rows.columnCount())
                    .mapToObj(i -> new OutputColumn("c" + i, type, 0))
                    .toList()
                : OutputColumn.ofRows(rows.columnCount(), type));
    rowBytes = (long) rows.columnCount() * rows.precision().bytes();
    batchRows = batchRows(rowBytes);
  }

  static int batchRows(long rowBytes) {
    return (int) Math.max(1, BATCH_BYTES / rowBytes);
  }

  /// One `fixed_size_list` column, called `values`.
  public static void writeList(Path path, RowSource rows, Resources resources) throws IOException {
    new ArrowOutput(rows, false).write(path, resources);
  }

  /// Float columns, called `c0`, `c1` and so on.
  public static void writeTable(Path path, RowSource rows, Resources resources) throws IOException {
    new ArrowOutput(rows, true).write(path, resources);
  }

  private void write(Path path, Resources resources) throws IOException {
    byte[] head = Framing.head();
    byte[] schema = metadata.schemaMessage();
    long start = (long) head.length + schema.length;
    OutputMetadata.Shape full = metadata.plainShape(batchRows);
    long stride = metadata.batchMessage(full).length + full.bodyLength();
    try (OutputFile file = new OutputFile(path)) {
      file.write(0, head);
      file.write(head.length, schema);
      List<Placed> batches = new ArrayList<>();
      new RowChunks("writing rows", rows.rowCount(), batchRows, resources)
          .map(
              (firstRow, count) ->
                  writeBatch(file, start + firstRow / batchRows * stride, firstRow, count),
              batches::add);
      Placed last = batches.getLast();
      long end = last.position() + last.metadataLength() + last.bodyLength();
      file.write(end, Framing.tail(metadata.footer(batches)));
    }
  }

  private Placed writeBatch(OutputFile file, long position, long firstRow, int count)
      throws IOException {
    OutputMetadata.Shape shape = metadata.plainShape(count);
    byte[] message = metadata.batchMessage(shape);
    long bodyLength = shape.bodyLength();
    try (Arena arena = Arena.ofConfined();
        RowSource.Reader reader = rows.newReader()) {
      MemorySegment body = arena.allocate(bodyLength, Framing.ALIGNMENT);
      reader.read(firstRow, count, body);
      if (asTable) {
        MemorySegment columns = arena.allocate(bodyLength, Framing.ALIGNMENT);
        long stride = bodyLength / rows.columnCount();
        new Transposer(rows.precision())
            .copy(new Lines(body, rowBytes), new Lines(columns, stride), count, rows.columnCount());
        body = columns;
      }
      file.write(position, message);
      file.write(position + message.length, body);
    }
    return new Placed(position, message.length, bodyLength);
  }
}
