package dev.rowsieve.formats.arrow.writer;

import static java.util.Objects.requireNonNull;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.rowsieve.formats.arrow.IpcFraming;
import dev.rowsieve.formats.arrow.MessageBlock;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Utf8;
import org.jspecify.annotations.Nullable;

/// The flatbuffers for a table. Their vectors are built from the last item back.
record OutputMetadata(List<OutputColumn> columns) {
  /// The size of one field in a batch.
  record Node(long length, long nullCount) {}

  /// The nodes of a batch, and the lengths of its buffers. Each buffer is padded.
  record BatchLayout(long rowCount, List<Node> nodes, List<Long> buffers) {
    BatchLayout(long rowCount) {
      this(rowCount, new ArrayList<>(), new ArrayList<>());
    }

    /// Adds the nodes of the next column, and returns how many values it has. The caller adds their
    /// buffers.
    long addNodes(OutputColumn column, long nullCount) {
      if (column.listSize() > 0) {
        nodes.add(new Node(rowCount, 0));
        buffers.add(0L);
      }
      nodes.add(new Node(rowCount * Math.max(1, column.listSize()), nullCount));
      return nodes.getLast().length;
    }

    long bodyLength() {
      long length = 0;
      for (long buffer : buffers) {
        length += IpcFraming.padded(buffer);
      }
      return length;
    }
  }

  /// Lays out columns of numbers with no nulls, whose value buffers then follow each other.
  BatchLayout plainShape(long rowCount) {
    BatchLayout shape = new BatchLayout(rowCount);
    for (OutputColumn column : columns) {
      long count = shape.addNodes(column, 0);
      shape.buffers.addAll(List.of(0L, count * requireNonNull(column.type()).bytes()));
    }
    return shape;
  }

  byte[] schemaMessage() {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    return message(builder, MessageHeader.Schema, schema(builder), 0);
  }

  /// Its length is the same for every batch that has rows.
  byte[] batchMessage(BatchLayout shape) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    RecordBatch.startNodesVector(builder, shape.nodes.size());
    for (Node node : shape.nodes.reversed()) {
      FieldNode.createFieldNode(builder, node.length, node.nullCount);
    }
    int nodes = builder.endVector();
    RecordBatch.startBuffersVector(builder, shape.buffers.size());
    long offset = shape.bodyLength();
    for (long length : shape.buffers.reversed()) {
      offset -= IpcFraming.padded(length);
      Buffer.createBuffer(builder, offset, length);
    }
    int batch =
        RecordBatch.createRecordBatch(builder, shape.rowCount, nodes, builder.endVector(), 0, 0);
    return message(builder, MessageHeader.RecordBatch, batch, shape.bodyLength());
  }

  byte[] footer(List<MessageBlock> batches) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = schema(builder);
    Footer.startDictionariesVector(builder, 0);
    int dictionaries = builder.endVector();
    Footer.startRecordBatchesVector(builder, batches.size());
    for (MessageBlock batch : batches.reversed()) {
      Block.createBlock(builder, batch.position(), batch.metadataLength(), batch.bodyLength());
    }
    int blocks = builder.endVector();
    builder.finish(
        Footer.createFooter(builder, MetadataVersion.V5, schema, dictionaries, blocks, 0));
    return builder.sizedByteArray();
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
    builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, bodyLength, 0));
    return IpcFraming.message(builder.sizedByteArray());
  }
}
