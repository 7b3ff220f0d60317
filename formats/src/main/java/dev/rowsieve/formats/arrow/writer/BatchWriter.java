package dev.rowsieve.formats.arrow.writer;

import dev.rowsieve.formats.arrow.IpcFraming;
import dev.rowsieve.formats.arrow.MessageBlock;
import dev.rowsieve.formats.arrow.copy.BatchShape;
import dev.rowsieve.formats.output.OutputFile;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/// Writes an Arrow IPC file, one batch after another.
final class BatchWriter {
  private final OutputFile file;
  private final OutputMetadata metadata;
  private final int messageLength;
  private final List<MessageBlock> batches = new ArrayList<>();
  private long batchStart;
  private long position;

  /// `anyShape` is that of some batch with rows.
  BatchWriter(OutputFile file, OutputMetadata metadata, BatchShape anyShape) throws IOException {
    this.file = file;
    this.metadata = metadata;
    messageLength = metadata.batchMessage(anyShape).length;
    write(MemorySegment.ofArray(IpcFraming.head()));
    write(MemorySegment.ofArray(metadata.schemaMessage()));
    startBatch();
  }

  /// Leaves room for the metadata, which is known only once the body is.
  private void startBatch() {
    batchStart = position;
    position += messageLength;
  }

  /// Adds to the current buffer.
  void write(MemorySegment bytes) throws IOException {
    file.write(position, bytes);
    position += bytes.byteSize();
  }

  void endBuffer() {
    position = IpcFraming.padded(position);
  }

  void endBatch(BatchShape shape) throws IOException {
    endBuffer();
    file.write(batchStart, metadata.batchMessage(shape));
    batches.add(new MessageBlock(batchStart, messageLength, shape.bodyLength()));
    startBatch();
  }

  void finish() throws IOException {
    file.write(batchStart, metadata.tail(batches));
  }
}
