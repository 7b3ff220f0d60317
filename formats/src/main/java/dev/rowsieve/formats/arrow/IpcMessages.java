package dev.rowsieve.formats.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.rowsieve.formats.arrow.copy.BatchShape;
import java.util.List;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.BodyCompression;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.RecordBatch;
import org.jspecify.annotations.Nullable;

/// Builds the flatbuffers of messages and footers, whose vectors are filled from the last item
/// back. An `int` is the offset of something in the builder, or 0 if there is none.
public final class IpcMessages {
  private IpcMessages() {}

  public static int batch(
      FlatBufferBuilder builder, BatchShape shape, @Nullable BodyCompression compression) {
    RecordBatch.startNodesVector(builder, shape.nodes().size());
    for (BatchShape.Node node : shape.nodes().reversed()) {
      FieldNode.createFieldNode(builder, node.length(), node.nullCount());
    }
    int nodes = builder.endVector();
    RecordBatch.startBuffersVector(builder, shape.buffers().size());
    long offset = shape.bodyLength();
    for (BatchShape.BufferSize buffer : shape.buffers().reversed()) {
      offset -= IpcFraming.padded(buffer.stored());
      Buffer.createBuffer(builder, offset, buffer.stored());
    }
    int buffers = builder.endVector();
    long[] counts = shape.dataBuffers().stream().mapToLong(Long::longValue).toArray();
    return RecordBatch.createRecordBatch(
        builder,
        shape.rowCount(),
        nodes,
        buffers,
        compression == null
            ? 0
            : BodyCompression.createBodyCompression(
                builder, compression.codec(), compression.method()),
        counts.length == 0 ? 0 : RecordBatch.createVariadicBufferCountsVector(builder, counts));
  }

  /// A message up to its body.
  public static byte[] message(
      FlatBufferBuilder builder,
      short version,
      byte kind,
      int header,
      long bodyLength,
      int metadata) {
    builder.finish(Message.createMessage(builder, version, kind, header, bodyLength, metadata));
    return IpcFraming.message(builder.sizedByteArray());
  }

  /// Everything after the last batch of a file.
  public static byte[] tail(
      FlatBufferBuilder builder,
      short version,
      int schema,
      List<MessageBlock> dictionaries,
      List<MessageBlock> batches,
      int metadata) {
    builder.finish(
        Footer.createFooter(
            builder,
            version,
            schema,
            blocks(builder, dictionaries),
            blocks(builder, batches),
            metadata));
    return IpcFraming.tail(builder.sizedByteArray());
  }

  private static int blocks(FlatBufferBuilder builder, List<MessageBlock> blocks) {
    Footer.startRecordBatchesVector(builder, blocks.size());
    for (MessageBlock block : blocks.reversed()) {
      Block.createBlock(builder, block.position(), block.metadataLength(), block.bodyLength());
    }
    return builder.endVector();
  }
}
