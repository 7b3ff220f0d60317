package dev.rowsieve.formats.arrow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Feed;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.matrix.Sequential;
import dev.rowsieve.formats.table.Choice;
import dev.rowsieve.formats.table.ColumnChoice;
import dev.rowsieve.formats.table.Field;
import dev.rowsieve.formats.table.ListLengths;
import dev.rowsieve.formats.table.PandasIndex;
import dev.rowsieve.formats.table.Wanted;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;

/// Opens an Arrow IPC file or stream. Values go from the file to the engine, and never into Arrow
/// vectors. A plain file is read in place; anything else is decoded once, batch by batch.
public final class ArrowInput {
  /// The metadata of a schema is at least this long.
  private static final int SHORTEST_SCHEMA = 40;

  private static final int HEAD_BYTES = 4096;

  private ArrowInput() {}

  /// Whether a file starts as either format does. `head` is its start, as Latin-1.
  public static boolean starts(String head) {
    if (head.startsWith(Framing.MAGIC)) {
      return true;
    }
    ByteBuffer bytes = Framing.littleEndian(head.getBytes(ISO_8859_1));
    try {
      int length = bytes.getInt();
      length = length == Framing.CONTINUATION ? bytes.getInt() : length;
      Message message = Message.getRootAsMessage(bytes);
      return length >= SHORTEST_SCHEMA
          && length % Integer.BYTES == 0
          && message.headerType() == MessageHeader.Schema
          && message.version() >= MetadataVersion.V4
          && message.version() < 2 * MetadataVersion.V5
          && message.bodyLength() == 0;
    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
      return false;
    }
  }

  /// `probing` serves to look at the first lists of a column.
  public static Part open(Origin origin, Wanted wanted, Reading probing) {
    if (!starts(new String(origin.glimpse(2 * SHORTEST_SCHEMA, HEAD_BYTES), ISO_8859_1))) {
      throw origin.refusal("this is not an Arrow file or stream. Leave out --input-format.");
    }
    return Container.guarded(origin, () -> open(new Container(origin), wanted, probing));
  }

  private static Part open(Container container, Wanted wanted, Reading probing) {
    List<Column> columns = container.schema.columns();
    List<Field> fields =
        PandasIndex.mark(columns.stream().map(Column::field).toList(), container.pandas);
    Choice choice =
        new ColumnChoice(
                container.origin, fields, place -> sample(container, columns.get(place), probing))
            .choose(container.format(), wanted);
    Description description = choice.description();
    List<Column> values = choice.values().stream().map(columns::get).toList();
    List<Column> ids = choice.ids().stream().map(columns::get).toList();
    int width = description.columnCount();
    Function<Reading, Feed> opener =
        reading ->
            new BatchFeed(
                width, reading, new BatchSequence(container, values, width, ids, reading));
    if (!(container.origin instanceof InputFile file)) {
      return new Sequential(description, opener);
    }
    BatchIndex batches = new BatchIndex(container, values, width);
    description = description.withRowCount(batches.rowCount());
    return batches.isCompressed()
        ? new Sequential(description, opener)
        : new FileMatrix(
            file,
            description,
            batches,
            !choice.isList(),
            reading -> BatchSequence.readIds(container, ids, reading));
  }

  private static ListLengths sample(Container container, Column list, Reading probing) {
    ListLengths lengths = new ListLengths();
    Origin origin = container.origin;
    try (ByteAccess access = container.randomAccess();
        Unpacker unpacker = new Unpacker(origin, probing, probing.stash(1))) {
      Messages messages = container.messages(access);
      for (Messages.Found found; lengths.wantsMore() && (found = messages.next()) != null; ) {
        RecordBatch batch = BatchMessage.batchIn(origin, found.message());
        if (batch != null && batch.length() > 0) {
          Body body = unpacker.unpack(batch, Body.Plain.of(access, found.place()));
          new BatchMessage(origin, container.schema, batch, found.place().bodyLength(), body)
              .offsets(list)
              .sample(body.access(), lengths);
          if (!(origin instanceof InputFile) && lengths.hasAny()) {
            // The next batch may lie beyond the head.
            break;
          }
        }
      }
    }
    return lengths;
  }
}
