package dev.rowsieve.formats.arrow.writer;

import static java.util.Objects.requireNonNull;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.rowsieve.formats.arrow.IpcMessages;
import dev.rowsieve.formats.arrow.MessageBlock;
import dev.rowsieve.formats.arrow.copy.BatchShape;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Utf8;
import org.jspecify.annotations.Nullable;

/// The flatbuffers for a table.
record OutputMetadata(List<OutputColumn> columns) {
  /// Adds the nodes of the next column, and returns how many values it has. The caller adds their
  /// buffers.
  static long addNodes(BatchShape shape, OutputColumn column, long nullCount) {
    if (column.listSize() > 0) {
      shape.nodes().add(new BatchShape.Node(shape.rowCount(), 0));
      shape.addBuffer(0);
    }
    long count = shape.rowCount() * Math.max(1, column.listSize());
    shape.nodes().add(new BatchShape.Node(count, nullCount));
    return count;
  }

  /// Lays out columns of numbers with no nulls, whose value buffers then follow each other.
  BatchShape plainShape(long rowCount) {
    BatchShape shape = new BatchShape(rowCount);
    for (OutputColumn column : columns) {
      long count = addNodes(shape, column, 0);
      shape.addBuffer(0);
      shape.addBuffer(count * requireNonNull(column.type()).bytes());
    }
    return shape;
  }

  byte[] schemaMessage() {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    return message(builder, MessageHeader.Schema, schema(builder), 0);
  }

  /// Its length is the same for every batch that has rows.
  byte[] batchMessage(BatchShape shape) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int batch = IpcMessages.batch(builder, shape, null);
    return message(builder, MessageHeader.RecordBatch, batch, shape.bodyLength());
  }

  byte[] tail(List<MessageBlock> batches) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    return IpcMessages.tail(builder, MetadataVersion.V5, schema(builder), List.of(), batches, 0);
  }

  private int schema(FlatBufferBuilder builder) {
    int[] fields = new int[columns.size()];
    for (int i = 0; i < fields.length; i++) {
      OutputColumn column = columns.get(i);
      fields[i] =
          scalarField(builder, column.listSize() > 0 ? "item" : column.name(), column.type());
      if (column.listSize() > 0) {
        int list = FixedSizeList.createFixedSizeList(builder, column.listSize());
        fields[i] = field(builder, column.name(), Type.FixedSizeList, list, fields[i]);
      }
    }
    boolean big = ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN);
    int vector = Schema.createFieldsVector(builder, fields);
    return Schema.createSchema(builder, big ? Endianness.Big : Endianness.Little, vector, 0, 0);
  }

  /// Arrow's bool is a bitmap, so bool is written as uint8.
  private static int scalarField(
      FlatBufferBuilder builder, String name, @Nullable NumberType type) {
    if (type == null) {
      Utf8.startUtf8(builder);
      return field(builder, name, Type.Utf8, Utf8.endUtf8(builder));
    }
    if (type.kind() != 'f') {
      return field(
          builder,
          name,
          Type.Int,
          Int.createInt(builder, type.bytes() * Byte.SIZE, type.kind() == 'i'));
    }
    // Half, single and double are numbered 0, 1 and 2.
    short width = (short) (type.bytes() / Float.BYTES);
    return field(
        builder, name, Type.FloatingPoint, FloatingPoint.createFloatingPoint(builder, width));
  }

  private static int field(
      FlatBufferBuilder builder, String name, byte typeTag, int type, int... children) {
    int text = builder.createString(name);
    int vector = Field.createChildrenVector(builder, children);
    return Field.createField(builder, text, true, typeTag, type, 0, vector, 0);
  }

  private static byte[] message(FlatBufferBuilder builder, byte kind, int header, long bodyLength) {
    return IpcMessages.message(builder, MetadataVersion.V5, kind, header, bodyLength, 0);
  }
}
