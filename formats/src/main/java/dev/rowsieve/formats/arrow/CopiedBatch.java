package dev.rowsieve.formats.arrow;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.arrow.copy.BatchFilter;
import dev.rowsieve.formats.arrow.copy.BatchShape;
import dev.rowsieve.formats.arrow.copy.BodyWriter;
import dev.rowsieve.formats.arrow.copy.StoredBatch;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.matrix.DecodePipeline;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.table.Quoted;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/// One message on its way into a copy. The lengths of a batch's buffers precede them, so a plain
/// batch is filtered twice, first to measure it. A compressed one is filtered once, into a stash.
final class CopiedBatch implements DecodePipeline.Piece, StoredBatch {
  private static final int TRANSFER_BYTES = 64 << 10;

  /// The rows that give one batch of the output. If compressed, it is at `start` in the stash.
  private record Part(long first, long count, BatchShape shape, long start) {}

  private final ArrowContainer container;
  private final ArrowCopy.Run run;
  private final Stash received;
  private final Stash packed;
  private final BufferDecompressor unpacker;
  private final byte[] transfer = new byte[TRANSFER_BYTES];
  private final List<Part> parts = new ArrayList<>();

  private Message message = new Message();
  private RecordBatch batch = new RecordBatch();
  private BatchBody.@Nullable Plain stored;
  private @Nullable BatchBody plain;
  private boolean isDictionary;
  private boolean isMeasuring;
  private long firstRow;
  private long rowsReported;

  /// There are `pieces` of these at once.
  CopiedBatch(ArrowContainer container, ArrowCopy.Run run, int pieces) {
    this.container = container;
    this.run = run;
    int stashes = pieces * (run.messages.isStream() ? 3 : 2);
    received = run.context.stash(stashes);
    packed = run.context.stash(stashes);
    unpacker = new BufferDecompressor(container.source, run.context, run.context.stash(stashes));
  }

  @Override
  public boolean load() {
    for (MessageReader.LocatedMessage found = run.messages.next();
        found != null;
        found = run.messages.next()) {
      message = found.message();
      RecordBatch rows = BatchMessage.batchIn(container.source, message);
      isDictionary = rows == null;
      batch =
          rows == null ? ((DictionaryBatch) message.header(new DictionaryBatch())).data() : rows;
      require(batch.length() >= 0, "a batch has a negative length");
      firstRow = run.meet(rowCount());
      if (isDictionary || run.rows.takenBetween(firstRow, firstRow + rowCount()) > 0) {
        stored = run.messages.body(found.place(), received);
        return true;
      }
      run.advance(rowCount());
    }
    return false;
  }

  private long rowCount() {
    return isDictionary ? 0 : batch.length();
  }

  @Override
  public void decode() {
    parts.clear();
    packed.clear();
    rowsReported = 0;
    if (!isDictionary) {
      // This checks that the batch matches the schema.
      BatchMessage _ =
          new BatchMessage(container.source, container.schema, batch, bodyLength(), body());
      isMeasuring = batch.compression() == null;
      prepare(firstRow, rowCount());
      isMeasuring = false;
    }
  }

  private void prepare(long first, long count) {
    long start = packed.size();
    try {
      parts.add(
          new Part(first, count, filter(first, count, isMeasuring ? null : stashing()), start));
    } catch (BatchFilter.OffsetOverflow e) {
      if (count == 1) {
        throw container.source.refusal(
            "row "
                + first
                + " holds too many values in "
                + Quoted.of(String.valueOf(e.getMessage()))
                + " to be copied. Write the file with large lists or large strings.");
      }
      prepare(first, count / 2);
      prepare(first + count / 2, count - count / 2);
    }
  }

  private BatchShape filter(long first, long count, @Nullable OutputStream out) {
    BodyWriter body = new BodyWriter(out, batch.compression(), order());
    return BatchFilter.write(
        container.stored,
        this,
        new BatchFilter.Rows(run.rows, run.edited, firstRow, first, count),
        body);
  }

  private OutputStream stashing() {
    return new OutputStream() {
      @Override
      public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        packed.append(MemorySegment.ofArray(bytes).asSlice(offset, length));
      }
    };
  }

  /// Call after [#decode], in the order of the messages.
  void write(OutputStream out) throws IOException {
    if (isDictionary) {
      writeWhole(out);
    }
    for (Part part : parts) {
      if (part.shape.rowCount() > 0) {
        run.start(message, batch, part.shape);
        if (batch.compression() == null) {
          BatchShape _ = filter(part.first, part.count, out);
        } else {
          writePacked(part, out);
        }
      }
    }
    run.advance(rowCount() - rowsReported);
  }

  private void writePacked(Part part, OutputStream out) throws IOException {
    long position = part.start;
    for (BatchShape.BufferSize size : part.shape.buffers()) {
      if (size.stored() > 0) {
        out.write(IpcFraming.littleEndian(new byte[Long.BYTES]).putLong(size.plain()).array());
        transfer(packed.access(), position, size.stored() - Long.BYTES, out);
        position += size.stored() - Long.BYTES;
      }
    }
  }

  private void writeWhole(OutputStream out) throws IOException {
    BatchShape shape = new BatchShape(batch.length());
    for (int i = 0; i < batch.nodesLength(); i++) {
      shape.nodes().add(new BatchShape.Node(batch.nodes(i).length(), batch.nodes(i).nullCount()));
    }
    for (int i = 0; i < batch.buffersLength(); i++) {
      shape.addBuffer(inside(i).length());
    }
    for (int i = 0; i < batch.variadicBufferCountsLength(); i++) {
      shape.dataBuffers().add(batch.variadicBufferCounts(i));
    }
    run.start(message, batch, shape);
    for (int i = 0; i < batch.buffersLength(); i++) {
      BatchBody.BufferRange span = body().span(inside(i));
      transfer(body().access(), span.position(), span.length(), out);
    }
  }

  /// Copies bytes, and pads them.
  private void transfer(ByteAccess from, long position, long length, OutputStream out)
      throws IOException {
    for (long done = 0; done < length; done += transfer.length) {
      run.context.checkCancellation();
      int count = (int) Math.min(transfer.length, length - done);
      from.read(position + done, MemorySegment.ofArray(transfer).asSlice(0, count));
      out.write(transfer, 0, count);
    }
    out.write(new byte[BodyWriter.padding(length)]);
  }

  private BatchBody.Plain body() {
    return requireNonNull(stored);
  }

  private long bodyLength() {
    return body().end() - body().start();
  }

  private Buffer inside(int index) {
    Buffer buffer = batch.buffers(index);
    require(
        IpcFraming.fits(buffer.offset(), buffer.length(), bodyLength()),
        "a buffer lies outside its batch");
    return buffer;
  }

  @Override
  public RecordBatch metadata() {
    return batch;
  }

  @Override
  public ByteOrder order() {
    return container.schema.order();
  }

  @Override
  public boolean unionsHaveValidity() {
    return container.version < MetadataVersion.V5;
  }

  @Override
  public PlainBuffer buffer(int index) {
    plain = plain == null ? unpacker.unpack(batch, body()) : plain;
    BatchBody.BufferRange span = plain.span(inside(index));
    return new PlainBuffer(plain.access(), span.position(), span.length());
  }

  @Override
  public void release() {
    plain = null;
  }

  /// The buffers are copied in the order in which they are stored, so the place in the body stands
  /// for a share of the rows.
  @Override
  public void reached(int index, double share) {
    Buffer buffer = batch.buffers(index);
    double place = (double) buffer.offset() + share * (double) buffer.length();
    long rows = isMeasuring ? 0 : (long) (place / (double) bodyLength() * (double) rowCount());
    if (rows > rowsReported) {
      run.advance(rows - rowsReported);
      rowsReported = rows;
    } else {
      run.context.checkCancellation();
    }
  }

  @Override
  public void require(boolean holds, String otherwise) {
    if (!holds) {
      throw IpcFraming.damaged(container.source, otherwise);
    }
  }

  @Override
  public void close() {
    try (received;
        packed) {
      unpacker.close();
    }
  }
}
