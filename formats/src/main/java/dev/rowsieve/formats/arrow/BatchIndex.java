package dev.rowsieve.formats.arrow;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.matrix.Batch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.arrow.flatbuf.RecordBatch;

/// The record batches of a file that hold rows. It keeps a few words for each, and reads the places
/// of a batch's columns again when a reader enters it.
final class BatchIndex implements Batch.Index {
  private final ArrowContainer container;
  private final ChosenValues chosen;
  private final List<MessageBlock> batches = new ArrayList<>();

  /// The first row of each batch, then the row count.
  private final List<Long> starts = new ArrayList<>(List.of(0L));

  private boolean isCompressed;

  BatchIndex(ArrowContainer container, ChosenValues chosen) {
    this.container = container;
    this.chosen = chosen;
    long rowBytes = chosen.leastRowBytes();
    try (ByteAccess access = container.randomAccess()) {
      MessageReader messages = container.messages(access);
      for (MessageReader.LocatedMessage found = messages.next();
          found != null;
          found = messages.next()) {
        RecordBatch batch = BatchMessage.batchIn(container.source, found.message());
        if (batch == null || batch.length() == 0) {
          continue;
        }
        BatchMessage message = message(batch, access, found.place());
        isCompressed |= batch.compression() != null;
        message.require(
            batch.length() / (batch.compression() == null ? 1 : BufferDecompressor.LARGEST_RATIO)
                <= found.place().bodyLength() / rowBytes,
            "a batch claims more rows than it holds");
        batches.add(found.place());
        starts.add(Math.addExact(starts.getLast(), batch.length()));
      }
    }
  }

  long rowCount() {
    return starts.getLast();
  }

  /// Whether any batch is compressed, in which case [#find] must not be used.
  boolean isCompressed() {
    return isCompressed;
  }

  @Override
  public Batch find(long row, ByteAccess access) {
    int found = Collections.binarySearch(starts, row);
    int index = found >= 0 ? found : -found - 2;
    MessageBlock place = batches.get(index);
    return ArrowContainer.guarded(
        container.source,
        () -> {
          RecordBatch batch =
              BatchMessage.batchIn(
                  container.source, IpcFraming.readMessage(container.source, access, place));
          return message(requireNonNull(batch), access, place).locate(chosen, starts.get(index));
        });
  }

  private BatchMessage message(RecordBatch batch, ByteAccess access, MessageBlock place) {
    return new BatchMessage(
        container.source,
        container.schema,
        batch,
        place.bodyLength(),
        BatchBody.Plain.of(access, place));
  }
}
