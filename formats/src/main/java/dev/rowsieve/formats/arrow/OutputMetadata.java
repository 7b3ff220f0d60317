package dev.rowsieve.formats.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.rowsieve.formats.matrix.NumberType;
import java.nio.ByteOrder;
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
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/// The flatbuffers for a matrix without nulls. Their vectors are built from the last item back.
///
/// @param asTable columns `c0`, `c1` and so on, in place of one list column `values`
record OutputMetadata(int columnCount, NumberType type, boolean asTable) {
  /// Where a batch was written.
  record Placed(long position, int metadataLength, long bodyLength) {}

  /// The distance between the value buffers in a batch's body.
  long bufferStride(int rowCount) {
    return Framing.padded(valuesPerBuffer(rowCount) * type.bytes());
  }

  long bodyLength(int rowCount) {
    return bufferStride(rowCount) * valueBuffers();
  }

  byte[] schemaMessage() {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    return message(builder, MessageHeader.Schema, schema(builder), 0);
  }

  byte[] batchMessage(int rowCount) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int lists = asTable ? 0 : 1;
    RecordBatch.startNodesVector(builder, lists + valueBuffers());
    for (int i = 0; i < valueBuffers(); i++) {
      FieldNode.createFieldNode(builder, valuesPerBuffer(rowCount), 0);
    }
    if (!asTable) {
      FieldNode.createFieldNode(builder, rowCount, 0);
    }
    int nodes = builder.endVector();

    RecordBatch.startBuffersVector(builder, lists + 2 * valueBuffers());
    for (int i = valueBuffers() - 1; i >= 0; i--) {
      long offset = i * bufferStride(rowCount);
      Buffer.createBuffer(builder, offset, valuesPerBuffer(rowCount) * type.bytes());
      Buffer.createBuffer(builder, offset, 0);
    }
    if (!asTable) {
      Buffer.createBuffer(builder, 0, 0);
    }
    int batch = RecordBatch.createRecordBatch(builder, rowCount, nodes, builder.endVector(), 0, 0);
    return message(builder, MessageHeader.RecordBatch, batch, bodyLength(rowCount));
  }

  byte[] footer(List<Placed> batches) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    int schema = schema(builder);
    Footer.startDictionariesVector(builder, 0);
    int dictionaries = builder.endVector();
    Footer.startRecordBatchesVector(builder, batches.size());
    for (Placed batch : batches.reversed()) {
      Block.createBlock(builder, batch.position(), batch.metadataLength(), batch.bodyLength());
    }
    int blocks = builder.endVector();
    builder.finish(
        Footer.createFooter(builder, MetadataVersion.V5, schema, dictionaries, blocks, 0));
    return builder.sizedByteArray();
  }

  private int valueBuffers() {
    return asTable ? columnCount : 1;
  }

  private long valuesPerBuffer(int rowCount) {
    return asTable ? rowCount : (long) rowCount * columnCount;
  }

  private int schema(FlatBufferBuilder builder) {
    int[] fields = new int[valueBuffers()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = numberField(builder, asTable ? "c" + i : "item");
    }
    if (!asTable) {
      int list = FixedSizeList.createFixedSizeList(builder, columnCount);
      fields[0] = field(builder, "values", Type.FixedSizeList, list, fields[0]);
    }
    boolean big = ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN);
    int vector = Schema.createFieldsVector(builder, fields);
    return Schema.createSchema(builder, big ? Endianness.Big : Endianness.Little, vector, 0, 0);
  }

  /// Arrow's bool is a bitmap, so bool is written as uint8.
  private int numberField(FlatBufferBuilder builder, String name) {
    if (type.kind() != 'f') {
      return field(
          builder,
          name,
          Type.Int,
          Int.createInt(builder, type.bytes() * Byte.SIZE, type.kind() == 'i'));
    }
    short width =
        type == NumberType.FLOAT16
            ? Precision.HALF
            : type == NumberType.FLOAT32 ? Precision.SINGLE : Precision.DOUBLE;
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
    return Framing.message(builder.sizedByteArray());
  }
}
