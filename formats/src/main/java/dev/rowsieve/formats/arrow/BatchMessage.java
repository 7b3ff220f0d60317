package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ValueRun;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;

/// The metadata of one record batch. Every position that it gives out lies inside the batch.
final class BatchMessage {
  private final InputFile file;
  private final SchemaLayout schema;
  private final RecordBatch batch;
  private final long bodyStart;
  private final long bodyLength;

  /// Entry i counts the data buffers of the first i view fields.
  private final int[] viewBuffers;

  BatchMessage(InputFile file, ByteAccess access, SchemaLayout schema, Block block) {
    this.file = file;
    this.schema = schema;
    Message message = Framing.readMessage(file, access, block);
    require(message.headerType() == MessageHeader.RecordBatch, "a block is not a record batch");
    batch = (RecordBatch) message.header(new RecordBatch());
    if (batch.compression() != null) {
      throw file.refusal("compressed Arrow batches are not supported." + ArrowInput.REWRITE);
    }
    bodyStart = block.offset() + block.metaDataLength();
    bodyLength = block.bodyLength();
    require(Framing.fits(bodyStart, bodyLength, file.size()), "a batch lies outside the file");

    Column.Slot end = schema.end();
    viewBuffers = new int[end.views() + 1];
    boolean matches = batch.variadicBufferCountsLength() == end.views();
    for (int i = 0; matches && i < end.views(); i++) {
      long count = batch.variadicBufferCounts(i);
      matches = Framing.fits(viewBuffers[i], count, batch.buffersLength());
      viewBuffers[i + 1] = viewBuffers[i] + (int) count;
    }
    require(
        matches && batch.nodesLength() == end.node() && batch.buffersLength() == firstBuffer(end),
        "a batch does not match the schema");
  }

  /// @param rowBytes what one row of the chosen columns takes in the file; at least 1
  long rowCount(long rowBytes) {
    long rows = batch.length();
    require(rows >= 0 && rows <= bodyLength / rowBytes, "a batch claims more rows than it holds");
    return rows;
  }

  /// Where the values of the `chosen` columns lie.
  Batch locate(List<Column> chosen, long firstRow, long rowCount) {
    Column first = chosen.getFirst();
    if (first.shape() == Column.Shape.FIXED_LIST) {
      int node = first.start().node();
      int buffer = firstBuffer(first.start());
      ValueRun items = values(node + 1, buffer + 1, first.numberType(), rowCount * first.width());
      return new Batch.ByRow(firstRow, rowCount, items, validity(node, buffer, rowCount));
    }
    List<ValueRun> columns = new ArrayList<>(chosen.size());
    for (Column column : chosen) {
      Column.Slot start = column.start();
      columns.add(values(start.node(), firstBuffer(start), column.numberType(), rowCount));
    }
    return new Batch.ByColumn(firstRow, rowCount, columns);
  }

  private int firstBuffer(Column.Slot slot) {
    return slot.buffer() + viewBuffers[slot.views()];
  }

  private ValueRun values(int node, int buffer, NumberType type, long count) {
    long position = position(buffer + 1, count * type.bytes());
    return new ValueRun(position, type, schema.order(), validity(node, buffer, count));
  }

  private long validity(int node, int buffer, long count) {
    FieldNode field = batch.nodes(node);
    require(field.length() >= count, "a column is shorter than its batch");
    return field.nullCount() == 0
        ? ValueRun.NO_NULLS
        : position(buffer, Math.ceilDiv(count, Byte.SIZE));
  }

  private long position(int index, long bytesNeeded) {
    Buffer buffer = batch.buffers(index);
    require(
        buffer.length() >= bytesNeeded && Framing.fits(buffer.offset(), bytesNeeded, bodyLength),
        "a buffer is too short or lies outside its batch");
    return bodyStart + buffer.offset();
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw Framing.damaged(file, otherwise);
    }
  }
}
