package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowAppender;
import dev.rowsieve.formats.matrix.Description;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/// Writes an Arrow IPC file of one `fixed_size_list` column, and holds none of its rows. A missing
/// value is written as NaN.
public final class ArrowAppender implements RowAppender {
  private final OutputMetadata metadata;
  private final BatchWriter writer;
  private final long rowBytes;
  private final long batchBytes;
  private long bytesInBatch;

  public ArrowAppender(OutputFile file, Description matrix) throws IOException {
    metadata = new OutputMetadata(OutputColumn.ofRows(matrix.columnCount(), matrix.type()));
    writer = new BatchWriter(file, metadata, metadata.plainShape(1));
    rowBytes = matrix.rowBytes();
    batchBytes = ArrowOutput.batchRows(rowBytes) * rowBytes;
  }

  @Override
  public void append(MemorySegment rows) throws IOException {
    for (long done = 0; done < rows.byteSize(); ) {
      long length = Math.min(rows.byteSize() - done, batchBytes - bytesInBatch);
      writer.write(rows.asSlice(done, length));
      done += length;
      bytesInBatch += length;
      if (bytesInBatch == batchBytes) {
        endBatch();
      }
    }
  }

  private void endBatch() throws IOException {
    writer.endBatch(metadata.plainShape(bytesInBatch / rowBytes));
    bytesInBatch = 0;
  }

  @Override
  public void finish() throws IOException {
    if (bytesInBatch > 0) {
      endBatch();
    }
    writer.finish();
  }
}
