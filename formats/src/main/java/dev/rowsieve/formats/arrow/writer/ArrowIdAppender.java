package dev.rowsieve.formats.arrow.writer;

import dev.rowsieve.formats.arrow.writer.TableWriter.ColumnBuffers;
import dev.rowsieve.formats.matrix.ColumnRoles;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Writes an Arrow IPC file of id columns and then the list column of an [ArrowAppender]. It holds
/// one batch, so batches are small.
public final class ArrowIdAppender implements RowAppender {
  /// A batch ends with the row that takes what is held of it to this size.
  private static final int BATCH_BYTES = 2 << 20;

  /// What a string takes beyond its characters, with its place in a list.
  private static final int CELL_BYTES = 56;

  private final List<ColumnRoles.Id> idColumns;
  private final long rowBytes;
  private final TableWriter writer;
  private final MemorySegment values;
  private final List<List<@Nullable String>> cells = new ArrayList<>();
  private int rowCount;
  private long heldBytes;
  private boolean hasBatch;

  public ArrowIdAppender(OutputFile file, Description matrix) {
    idColumns = matrix.names().ids();
    rowBytes = matrix.rowBytes();
    values = MemorySegment.ofArray(new byte[Math.toIntExact(BATCH_BYTES + rowBytes)]);
    List<OutputColumn> columns = new ArrayList<>();
    for (ColumnRoles.Id id : idColumns) {
      columns.add(OutputColumn.of(id));
      cells.add(new ArrayList<>());
    }
    columns.add(OutputColumn.listOf(matrix));
    writer = new TableWriter(file, columns);
  }

  /// A batch as it is held, as buffers, and as the JDK copies those on their way to the file.
  public static double memory(Description matrix) {
    return 4 * (BATCH_BYTES + (double) Double.BYTES * Math.max(0, matrix.columnCount()));
  }

  @Override
  public void append(MemorySegment rows) {
    throw new IllegalStateException("the rows lack their ids");
  }

  @Override
  public void append(MemorySegment rows, List<List<@Nullable String>> ids) throws IOException {
    for (int row = 0; row * rowBytes < rows.byteSize(); row++) {
      MemorySegment.copy(rows, row * rowBytes, values, rowCount++ * rowBytes, rowBytes);
      heldBytes += rowBytes;
      for (int column = 0; column < cells.size(); column++) {
        String cell = ids.get(column).get(row);
        cells.get(column).add(cell);
        heldBytes += CELL_BYTES + (cell == null ? 0 : (long) Character.BYTES * cell.length());
      }
      if (heldBytes >= BATCH_BYTES) {
        endBatch();
      }
    }
  }

  private void endBatch() throws IOException {
    List<ColumnBuffers> buffers = new ArrayList<>();
    for (int column = 0; column < cells.size(); column++) {
      buffers.add(ColumnBuffers.of(cells.get(column), idColumns.get(column).isInteger()));
      cells.get(column).clear();
    }
    buffers.add(ColumnBuffers.of(values.asSlice(0, rowCount * rowBytes)));
    writer.append(rowCount, buffers);
    rowCount = 0;
    heldBytes = 0;
    hasBatch = true;
  }

  @Override
  public void finish() throws IOException {
    if (rowCount > 0 || !hasBatch) {
      endBatch();
    }
    writer.finish();
  }
}
