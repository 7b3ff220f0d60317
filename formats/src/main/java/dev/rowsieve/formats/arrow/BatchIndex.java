package dev.rowsieve.formats.arrow;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.matrix.Batch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.arrow.flatbuf.RecordBatch;

/// The record batches of a file that hold rows. It keeps a few words for each, and reads the places
/// of a batch's columns again when a reader enters it.
final class BatchIndex implements Batch.Index {
  private final Container container;
  private final List<Column> chosen;
  private final int width;
  private final List<Placed> batches = new ArrayList<>();

  /// The first row of each batch, then the row count.
  private final List<Long> starts = new ArrayList<>(List.of(0L));

  private boolean isCompressed;

  BatchIndex(Container container, List<Column> chosen, int width) {
    this.container = container;
    this.chosen = chosen;
    this.width = width;
    Column first = chosen.getFirst();
    long rowBytes = first.offsetBytes() > 0 ? first.offsetBytes() : width;
    try (ByteAccess access = container.randomAccess()) {
      Messages messages = container.messages(access);
      for (Messages.Found found = messages.next(); found != null; found = messages.next()) {
        RecordBatch batch = BatchMessage.batchIn(container.origin, found.message());
        if (batch == null || batch.length() == 0) {
          continue;
        }
        BatchMessage message = message(batch, access, found.place());
        isCompressed |= batch.compression() != null;
        message.require(
            batch.length() / (batch.compression() == null ? 1 : Unpacker.LARGEST_RATIO)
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

  /// If so, [#find] must not be used.
  boolean isCompressed() {
    return isCompressed;
  }

  @Override
  public Batch find(long row, ByteAccess access) {
    int found = Collections.binarySearch(starts, row);
    int index = found >= 0 ? found : -found - 2;
    Placed place = batches.get(index);
    return Container.guarded(
        container.origin,
        () -> {
          RecordBatch batch =
              BatchMessage.batchIn(
                  container.origin, Framing.readMessage(container.origin, access, place));
          return message(requireNonNull(batch), access, place)
              .locate(chosen, width, starts.get(index));
        });
  }

  private BatchMessage message(RecordBatch batch, ByteAccess access, Placed place) {
    return new BatchMessage(
        container.origin,
        container.schema,
        batch,
        place.bodyLength(),
        Body.Plain.of(access, place));
  }
}
