package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.table.ListLengths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/// Looks into the first batches of a file or stream for what its schema does not say.
final class FirstRows {
  /// What has been looked at of a pipe has to be kept, so more than one batch only up to here.
  private static final long STREAM_BYTES = 4 << 20;

  private static final int TEXT_ROWS = 16;

  private final ArrowContainer container;
  private final ReadContext context;
  private final Map<Integer, List<ListLengths>> sampled = new HashMap<>();

  FirstRows(ArrowContainer container, ReadContext context) {
    this.container = container;
    this.context = context;
  }

  /// The lengths in values of the vectors at `place`.
  ListLengths lengths(int place) {
    List<ListLengths> depths = depths(place);
    return ListLengths.nested(depths.subList(wrappers(place), depths.size()));
  }

  /// The values in an entry of each level of the vectors at `place`, as [VectorBatch] takes them.
  int[] spans(int place, int width) {
    int[] spans = ListLengths.spans(depths(place), width);
    Arrays.fill(spans, 0, wrappers(place) + 1, width);
    return spans;
  }

  /// Counts the outer levels that hold a single item, as structs do.
  private int wrappers(int place) {
    List<ArrowColumn.Level> path = container.schema.columns().get(place).path();
    int count = 0;
    while (count < path.size() - 1 && path.get(count).size() == 1) {
      count++;
    }
    return count;
  }

  private List<ListLengths> depths(int place) {
    return sampled.computeIfAbsent(place, _ -> sample(container.schema.columns().get(place)));
  }

  private List<ListLengths> sample(ArrowColumn column) {
    List<ListLengths> depths = new ArrayList<>();
    List<ListLengths> open = new ArrayList<>();
    for (ArrowColumn.Level level : column.path()) {
      depths.add(level.varies() ? new ListLengths() : ListLengths.fixed(level.size()));
      if (level.varies()) {
        open.add(depths.getLast());
      }
    }
    if (!open.isEmpty()) {
      visit(
          batch -> {
            List<ListEntries> levels = batch.levels(column);
            for (int depth = 0; depth < levels.size(); depth++) {
              if (levels.get(depth).shape().varies()) {
                levels.get(depth).sample(batch.body().access(), depths.get(depth));
              }
            }
            return open.getFirst().wantsMore();
          },
          () -> open.getFirst().hasAny());
    }
    return depths;
  }

  /// An early cell of the column at `place`, if it holds plain text.
  @Nullable String text(int place) {
    ArrowColumn column = container.schema.columns().get(place);
    List<String> found = new ArrayList<>();
    if (IdCells.isText(column.stored()) && column.stored().dictionary() == null) {
      visit(
          batch -> {
            IdCells cells = new IdCells(batch, column, null);
            for (int row = 0;
                found.isEmpty() && row < Math.min(TEXT_ROWS, batch.rowCount());
                row++) {
              String cell = cells.get(row);
              if (cell != null && !cell.isEmpty()) {
                found.add(cell);
              }
            }
            return false;
          },
          () -> true);
    }
    return found.isEmpty() ? null : found.getFirst();
  }

  /// Hands over batches with rows while `wantsMore` says so. Once the answer `suffices`, it neither
  /// waits for a live source nor goes far into a stream.
  private void visit(Predicate<BatchMessage> wantsMore, BooleanSupplier suffices) {
    ByteSource source = container.source;
    try (ByteAccess access = container.randomAccess();
        BufferDecompressor unpacker = new BufferDecompressor(source, context, context.stash(1))) {
      MessageReader messages = container.messages(access);
      for (MessageReader.LocatedMessage found; (found = messages.next()) != null; ) {
        MessageBlock place = found.place();
        boolean isFar =
            !(source instanceof FileSource)
                && place.bodyStart() + place.bodyLength() > STREAM_BYTES;
        if (isFar && suffices.getAsBoolean()) {
          return;
        }
        RecordBatch batch = BatchMessage.batchIn(source, found.message());
        if (batch != null && batch.length() > 0) {
          BatchBody body = unpacker.unpack(batch, BatchBody.Plain.of(access, place));
          if (!wantsMore.test(
                  new BatchMessage(source, container.schema, batch, place.bodyLength(), body))
              || ((isFar || source.isLive()) && suffices.getAsBoolean())) {
            return;
          }
        }
      }
    }
  }
}
