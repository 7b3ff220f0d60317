package dev.rowsieve.formats.arrow;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.ByteStream;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.Pipeline;
import dev.rowsieve.formats.io.Stash;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/// The batches of a file or stream in order, decompressed on all threads. Their ids go to the
/// reading as each batch is handed over.
final class BatchSequence implements BatchFeed.Source {
  /// The buffers of a decoder, with LZ4's largest blocks.
  private static final long STAGE_BYTES = 10 << 20;

  private final Container container;
  private final Origin origin;
  private final List<Column> values;
  private final int width;
  private final List<Column> ids;
  private final Reading reading;
  private final Dictionaries dictionaries;
  private final Pipeline<Stage> pipeline;

  /// For the calling thread; it reaches the metadata and the plain batches of a file.
  private final ByteAccess access;

  /// Null for a file, which every thread reads for itself.
  private final @Nullable ByteStream stream;

  private @Nullable Messages messages;
  private long streamed;
  private long rowsLoaded;

  /// With no `values`, it serves the ids alone.
  BatchSequence(
      Container container, List<Column> values, int width, List<Column> ids, Reading reading) {
    this.container = container;
    origin = container.origin;
    this.values = values;
    this.width = width;
    this.ids = ids;
    this.reading = reading;
    dictionaries =
        Container.guarded(
            origin, () -> new Dictionaries(origin, container.schema, ids, reading.memory() / 2));
    access = container.randomAccess();
    stream = origin instanceof InputFile ? null : origin.stream();
    int threads = reading.threads(STAGE_BYTES);
    pipeline =
        new Pipeline<>(
            threads, () -> new Stage(Pipeline.depth(threads) * (stream == null ? 1 : 2)));
  }

  static void readIds(Container container, List<Column> ids, Reading reading) {
    if (!ids.isEmpty()) {
      try (BatchSequence batches = new BatchSequence(container, List.of(), 0, ids, reading)) {
        while (batches.advance() != null) {
          reading.checkCancellation();
        }
      }
    }
  }

  @Override
  public BatchFeed.@Nullable Loaded next() {
    Stage stage = advance();
    return stage == null ? null : requireNonNull(stage.loaded);
  }

  /// The next stage that holds rows.
  private @Nullable Stage advance() {
    return Container.<@Nullable Stage>guarded(
        origin,
        () -> {
          Stage stage = pipeline.next();
          for (; stage != null && stage.dictionary != null; stage = pipeline.next()) {
            dictionaries.take(stage.dictionary, stage.cells.getFirst(), stage.batch.length());
          }
          for (long row = 0; stage != null && !ids.isEmpty() && row < stage.batch.length(); row++) {
            for (IdCells column : stage.cells) {
              reading.ids().accept(column.get(row));
            }
          }
          return stage;
        });
  }

  private Messages.@Nullable Found nextMessage() {
    if (messages == null) {
      messages = stream == null ? container.messages(access) : container.walk(this::fromStream);
    }
    return messages.next();
  }

  private byte[] fromStream(long position, int length) {
    ByteStream in = requireNonNull(stream);
    streamed += in.skip(position - streamed);
    if (streamed < position) {
      throw Framing.truncated(origin);
    }
    byte[] bytes = new byte[length];
    int count = in.fill(bytes, 0, length);
    streamed += count;
    return count == length ? bytes : Arrays.copyOf(bytes, count);
  }

  private final class Stage implements Pipeline.Stage {
    final List<IdCells> cells = new ArrayList<>();
    RecordBatch batch = new RecordBatch();
    @Nullable DictionaryBatch dictionary;
    BatchFeed.@Nullable Loaded loaded;
    private final Stash received;
    private final Unpacker unpacker;
    private Placed place = new Placed(0, 0, 0);
    private long firstRow;

    Stage(int stashes) {
      received = reading.stash(stashes);
      unpacker = new Unpacker(origin, reading, reading.stash(stashes));
    }

    @Override
    public boolean load() {
      for (Messages.Found found = nextMessage(); found != null; found = nextMessage()) {
        RecordBatch rows = BatchMessage.batchIn(origin, found.message());
        dictionary =
            rows == null ? (DictionaryBatch) found.message().header(new DictionaryBatch()) : null;
        batch = dictionary == null ? requireNonNull(rows) : dictionary.data();
        if (batch.length() != 0
            && (dictionary == null || dictionaries.layout(dictionary.id()) != null)) {
          place = found.place();
          firstRow = rowsLoaded;
          rowsLoaded += dictionary == null ? batch.length() : 0;
          receive();
          return true;
        }
      }
      return false;
    }

    private void receive() {
      if (stream != null) {
        received.clear();
        streamed += received.append(stream, place.bodyLength(), reading::checkCancellation);
        if (received.size() < place.bodyLength()) {
          throw Framing.truncated(origin);
        }
      }
    }

    @Override
    public void decode() {
      if (stream != null) {
        locate(new Body.Plain(received.access(), 0, received.size()));
      } else if (batch.compression() == null) {
        // Nothing is read before the batch is handed over.
        locate(Body.Plain.of(access, place));
      } else {
        try (ByteAccess own = container.randomAccess()) {
          locate(Body.Plain.of(own, place));
        }
      }
    }

    private void locate(Body.Plain stored) {
      Body body = unpacker.unpack(batch, stored);
      SchemaLayout layout =
          dictionary == null
              ? container.schema
              : requireNonNull(dictionaries.layout(dictionary.id()));
      BatchMessage message = new BatchMessage(origin, layout, batch, place.bodyLength(), body);
      cells.clear();
      if (dictionary != null) {
        cells.add(new IdCells(message, layout.columns().getFirst(), null));
        return;
      }
      ids.forEach(column -> cells.add(new IdCells(message, column, dictionaries.of(column))));
      loaded =
          values.isEmpty()
              ? null
              : new BatchFeed.Loaded(message.locate(values, width, firstRow), body.access());
    }

    @Override
    public void close() {
      try (received) {
        unpacker.close();
      }
    }
  }

  @Override
  public void close() {
    try (access;
        ByteStream _ = stream) {
      pipeline.close();
    }
  }
}
