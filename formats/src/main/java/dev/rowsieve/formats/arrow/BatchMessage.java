package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.Decimal;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.table.Field;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/// The metadata of one record batch. Every position that it gives out lies inside its body.
final class BatchMessage {
  private final Origin origin;
  private final SchemaLayout schema;
  private final RecordBatch batch;
  private final long bodyLength;
  private final Body body;

  /// Entry i counts the data buffers of the first i view fields.
  private final int[] viewBuffers;

  BatchMessage(Origin origin, SchemaLayout schema, RecordBatch batch, long bodyLength, Body body) {
    this.origin = origin;
    this.schema = schema;
    this.batch = batch;
    this.bodyLength = bodyLength;
    this.body = body;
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
    // Every column that can be read takes at least a bit a row.
    long mostRowsPerByte = Byte.SIZE * (batch.compression() == null ? 1 : Unpacker.LARGEST_RATIO);
    require(
        batch.length() >= 0 && batch.length() / mostRowsPerByte <= bodyLength,
        "a batch claims more rows than it holds");
  }

  /// Null if the message holds a dictionary.
  static @Nullable RecordBatch batchIn(Origin origin, Message message) {
    if (message.headerType() == MessageHeader.DictionaryBatch) {
      return null;
    }
    if (message.headerType() != MessageHeader.RecordBatch) {
      throw Framing.damaged(origin, "a message is not a record batch");
    }
    return (RecordBatch) message.header(new RecordBatch());
  }

  long rowCount() {
    return batch.length();
  }

  Body body() {
    return body;
  }

  ByteOrder order() {
    return schema.order();
  }

  /// Where the values of the `chosen` columns lie, which make rows of `width` values.
  Batch locate(List<Column> chosen, int width, long firstRow) {
    Column first = chosen.getFirst();
    int node = first.start().node();
    int buffer = firstBuffer(first.start());
    if (first.offsetBytes() > 0) {
      return lists(first, firstRow);
    }
    if (first.field().kind() == Field.Kind.FIXED_LIST) {
      ValueRun items = values(node + 1, buffer + 1, first, Math.multiplyExact(rowCount(), width));
      return new Batch.ByRow(firstRow, rowCount(), items, validity(node, buffer, rowCount()));
    }
    List<ValueRun> columns = new ArrayList<>(chosen.size());
    for (Column column : chosen) {
      columns.add(values(column.start().node(), firstBuffer(column.start()), column, rowCount()));
    }
    return new Batch.ByColumn(firstRow, rowCount(), columns::get);
  }

  private ListBatch lists(Column column, long firstRow) {
    int node = column.start().node() + 1;
    long itemCount = batch.nodes(node).length();
    return new ListBatch(
        origin,
        firstRow,
        offsets(column),
        values(node, firstBuffer(column.start()) + 2, column, itemCount),
        itemCount);
  }

  /// Of a list of variable length.
  ListBatch.Offsets offsets(Column column) {
    int buffer = firstBuffer(column.start());
    return new ListBatch.Offsets(
        column,
        rowCount(),
        position(buffer + 1, rowCount() + 1, column.offsetBytes()),
        order(),
        validity(column.start().node(), buffer, rowCount()));
  }

  int firstBuffer(Column.Slot slot) {
    return slot.buffer() + viewBuffers[slot.views()];
  }

  /// The data buffers of the view field at `slot`.
  int dataBuffers(Column.Slot slot) {
    return viewBuffers[slot.views() + 1] - viewBuffers[slot.views()];
  }

  private ValueRun values(int node, int buffer, Column column, long count) {
    NumberType type = column.field().type();
    Decimal decimal = FieldTypes.decimal(column.stored());
    long position = position(buffer + 1, count, decimal == null ? type.bytes() : decimal.bytes());
    return new ValueRun(position, type, order(), validity(node, buffer, count), decimal);
  }

  long validity(int node, int buffer, long count) {
    FieldNode field = batch.nodes(node);
    require(field.length() >= count, "a column is shorter than its batch");
    return field.nullCount() == 0
        ? ValueRun.NO_NULLS
        : position(buffer, Math.ceilDiv(count, Byte.SIZE), 1);
  }

  /// Of a buffer that must hold `count` values of this size.
  long position(int index, long count, int valueBytes) {
    Body.Span span = span(index);
    require(
        count >= 0 && span.length() / valueBytes >= count, "a buffer is too short for its rows");
    return span.position();
  }

  Body.Span span(int index) {
    Buffer buffer = batch.buffers(index);
    require(
        Framing.fits(buffer.offset(), buffer.length(), bodyLength),
        "a buffer lies outside its batch");
    return body.span(buffer);
  }

  void require(boolean holds, String otherwise) {
    if (!holds) {
      throw Framing.damaged(origin, otherwise);
    }
  }
}
