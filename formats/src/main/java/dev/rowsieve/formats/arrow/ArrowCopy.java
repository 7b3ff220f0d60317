package dev.rowsieve.formats.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.rowsieve.formats.arrow.copy.BatchShape;
import dev.rowsieve.formats.arrow.copy.EditedField;
import dev.rowsieve.formats.arrow.copy.SchemaCopy;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.copy.CopyProgress;
import dev.rowsieve.formats.copy.RowChoice;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.matrix.DecodePipeline;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/// Writes an Arrow file or stream again with some of its rows. Each batch that has a chosen row
/// gives one batch, with the same codec and metadata. Dictionaries are copied whole.
final class ArrowCopy implements RowCopy {
  /// The buffers of a decoder with LZ4's largest blocks, and those of an encoder.
  private static final long PIECE_BYTES = 16 << 20;

  private final ArrowContainer container;
  private final ByteSource source;

  /// Older writers leave the version out of the footer, and no message is older than this.
  private final short version;

  private final Supplier<Map<Integer, EditedField>> editedFields;

  /// `editedFields` finds the fields that hold the matrix, by their nodes. It finds none if they
  /// cannot be edited.
  ArrowCopy(ArrowContainer container, Supplier<Map<Integer, EditedField>> editedFields) {
    this.editedFields = () -> ArrowContainer.guarded(container.source, editedFields);
    this.container = container;
    source = container.source;
    version = (short) Math.max(container.version, MetadataVersion.V4);
    // This refuses what cannot be copied.
    byte[] _ = schemaMessage();
  }

  private byte[] schemaMessage() {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = SchemaCopy.write(source, container.stored, builder);
    return IpcMessages.message(builder, version, MessageHeader.Schema, schema, 0, 0);
  }

  @Override
  public boolean takesEdits() {
    return !editedFields.get().isEmpty();
  }

  @Override
  public void write(RowChoice rows, OutputStream out, ReadContext context, LongConsumer passed)
      throws IOException {
    try (ByteAccess access =
            source instanceof FileSource file ? file.newSharedAccess() : container.randomAccess();
        MessageFeed messages = new MessageFeed(container, access, context)) {
      Run run = new Run(rows, out, context, messages, passed);
      IOException failure = ArrowContainer.<@Nullable IOException>guarded(source, run::attempt);
      if (failure != null) {
        throw failure;
      }
    }
  }

  /// The writing of one copy.
  final class Run {
    final RowChoice rows;
    final Map<Integer, EditedField> edited;
    final ReadContext context;
    final MessageFeed messages;
    private final OutputStream out;
    private final CopyProgress progress;
    private final List<MessageBlock> dictionaries = new ArrayList<>();
    private final List<MessageBlock> batches = new ArrayList<>();
    private long position;
    private long rowsMet;

    Run(
        RowChoice rows,
        OutputStream out,
        ReadContext context,
        MessageFeed messages,
        LongConsumer passed) {
      this.rows = rows;
      edited = rows.hasEdits() ? editedFields.get() : Map.of();
      this.out = out;
      this.context = context;
      this.messages = messages;
      progress = new CopyProgress(rows, (double) rows.rowCount(), context, passed);
    }

    /// Returns a failure of the output, which must not be taken for damage to the input.
    private @Nullable IOException attempt() {
      try {
        writeAll();
        return null;
      } catch (UncheckedIOException e) {
        return e.getCause();
      } catch (IOException e) {
        return e;
      }
    }

    private void writeAll() throws IOException {
      if (container.isFileFormat) {
        put(IpcFraming.head());
      }
      put(schemaMessage());
      int threads = context.threads(PIECE_BYTES);
      try (DecodePipeline<CopiedBatch> pipeline =
          new DecodePipeline<>(
              threads, () -> new CopiedBatch(container, this, DecodePipeline.depth(threads)))) {
        for (CopiedBatch batch = pipeline.next(); batch != null; batch = pipeline.next()) {
          batch.write(out);
        }
      }
      RowCopy.requireRowCount(source, rows, rowsMet);
      Footer footer = messages.footer();
      put(footer == null ? IpcFraming.message(new byte[0]) : tail(footer));
      progress.finish();
    }

    /// Counts the rows of the next batch, and returns the number of its first.
    long meet(long count) {
      if (count > rows.rowCount() - rowsMet) {
        RowCopy.requireRowCount(source, rows, Long.MAX_VALUE);
      }
      rowsMet += count;
      return rowsMet - count;
    }

    /// Any thread may report rows that it has gone through. It throws if the run is cancelled.
    synchronized void advance(long rowCount) {
      progress.advance(rowCount);
    }

    /// Writes the metadata of a batch that takes the place of `stored`. Its body must follow.
    void start(Message stored, RecordBatch batch, BatchShape shape) throws IOException {
      FlatBufferBuilder builder = new FlatBufferBuilder();
      int header = IpcMessages.batch(builder, shape, batch.compression());
      boolean isDictionary = stored.headerType() == MessageHeader.DictionaryBatch;
      if (isDictionary) {
        DictionaryBatch values = (DictionaryBatch) stored.header(new DictionaryBatch());
        header =
            DictionaryBatch.createDictionaryBatch(builder, values.id(), header, values.isDelta());
      }
      byte[] message =
          IpcMessages.message(
              builder,
              stored.version(),
              stored.headerType(),
              header,
              shape.bodyLength(),
              SchemaCopy.metadata(builder, stored.customMetadataLength(), stored::customMetadata));
      if (container.isFileFormat) {
        (isDictionary ? dictionaries : batches)
            .add(new MessageBlock(position, message.length, shape.bodyLength()));
      }
      put(message);
      position += shape.bodyLength();
    }

    private byte[] tail(Footer stored) {
      FlatBufferBuilder builder = new FlatBufferBuilder();
      return IpcMessages.tail(
          builder,
          version,
          SchemaCopy.write(source, container.stored, builder),
          dictionaries,
          batches,
          SchemaCopy.metadata(builder, stored.customMetadataLength(), stored::customMetadata));
    }

    private void put(byte[] bytes) throws IOException {
      out.write(bytes);
      position += bytes.length;
    }
  }
}
