package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowAppender;
import dev.rowsieve.formats.matrix.Description;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/// Writes an Arrow IPC file of one `fixed_size_list` column. The row count is known, so a batch's
/// metadata can precede its rows, and none of them is held.
public final class ArrowAppender implements RowAppender {
  private final OutputFile file;
  private final OutputMetadata metadata;
  private final long rowBytes;
  private final int batchRows;
  private final List<OutputMetadata.Placed> batches = new ArrayList<>();
  private long rowsLeft;
  private long position;
  private long bytesLeftInBatch;

  public ArrowAppender(OutputFile file, Description matrix) throws IOException {
    this.file = file;
    metadata = new OutputMetadata(matrix.columnCount(), matrix.type(), false);
    rowBytes = matrix.rowBytes();
    batchRows = ArrowOutput.batchRows(rowBytes);
    rowsLeft = matrix.rowCount();
    write(Framing.head());
    write(metadata.schemaMessage());
  }

  @Override
  public void append(MemorySegment rows) throws IOException {
    for (long done = 0; done < rows.byteSize(); ) {
      if (bytesLeftInBatch == 0) {
        startBatch();
      }
      long length = Math.min(rows.byteSize() - done, bytesLeftInBatch);
      file.write(position, rows.asSlice(done, length));
      position += length;
      done += length;
      bytesLeftInBatch -= length;
    }
  }

  private void startBatch() throws IOException {
    int count = (int) Math.min(batchRows, rowsLeft);
    if (count == 0) {
      throw new IllegalStateException("more rows than were promised");
    }
    byte[] message = metadata.batchMessage(count);
    position = Framing.padded(position);
    batches.add(new OutputMetadata.Placed(position, message.length, metadata.bodyLength(count)));
    write(message);
    rowsLeft -= count;
    bytesLeftInBatch = count * rowBytes;
  }

  @Override
  public void finish() throws IOException {
    position = Framing.padded(position);
    write(Framing.tail(metadata.footer(batches)));
  }

  private void write(byte[] bytes) throws IOException {
    file.write(position, bytes);
    position += bytes.length;
  }
}
