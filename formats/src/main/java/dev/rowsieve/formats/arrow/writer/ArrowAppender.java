package dev.rowsieve.formats.arrow.writer;

import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.output.OutputFile;
import dev.rowsieve.formats.output.RowAppender;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;

/// Writes an Arrow IPC file of one `fixed_size_list` column called `values`, and holds none of its
/// rows. A missing value is written as NaN.
public final class ArrowAppender implements RowAppender {
  public static final long BATCH_BYTES = 16 << 20;

  private final OutputMetadata metadata;
  private final BatchWriter writer;
  private final long rowBytes;
  private final long batchBytes;
  private long bytesInBatch;

  public ArrowAppender(OutputFile file, Description matrix) throws IOException {
    metadata = new OutputMetadata(List.of(OutputColumn.listOf(matrix)));
    writer = new BatchWriter(file, metadata, metadata.plainShape(1));
    rowBytes = matrix.rowBytes();
    batchBytes = Math.max(1, BATCH_BYTES / rowBytes) * rowBytes;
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
