package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.jspecify.annotations.Nullable;

/// Walks through messages that follow each other, as in the stream format. A file in the file
/// format holds such a stream too, which is how it is read from a pipe.
final class MessageStream implements MessageReader {
  /// Bytes that are asked for at rising positions.
  @FunctionalInterface
  interface ForwardBytes {
    /// Returns fewer than `length` bytes only at the end.
    byte[] bytes(long position, int length);
  }

  private final ByteSource source;
  private final ForwardBytes bytes;
  private final boolean hasFooter;
  private final Message schema;
  private long position;

  /// Reads the schema. `bareSchemaLength` is as [IpcFraming#bareSchemaLength].
  MessageStream(ByteSource source, ForwardBytes bytes, boolean hasFooter, int bareSchemaLength) {
    this.source = source;
    this.bytes = bytes;
    this.hasFooter = hasFooter;
    position = hasFooter ? IpcFraming.ALIGNMENT : 0;
    LocatedMessage first = bareSchemaLength > 0 ? message(position, bareSchemaLength) : next();
    if (first == null || first.message().headerType() != MessageHeader.Schema) {
      throw IpcFraming.damaged(source, "it does not start with a schema");
    }
    schema = first.message();
  }

  Message schema() {
    return schema;
  }

  @Override
  public @Nullable LocatedMessage next() {
    long start = position;
    byte[] word = bytes.bytes(position, Integer.BYTES);
    if (word.length == 0 && !hasFooter) {
      // A writer may end a stream by closing it.
      return null;
    }
    int length = take(word);
    length =
        length == IpcFraming.CONTINUATION ? take(bytes.bytes(position, Integer.BYTES)) : length;
    if (length == 0) {
      if (!hasFooter && bytes.bytes(position, 1).length > 0) {
        throw source.refusal(
            "more bytes follow the end of the Arrow stream. If streams were joined, name each as a shard.");
      }
      return null;
    }
    return message(start, length);
  }

  /// Reads the metadata of the message that begins at `start`.
  private LocatedMessage message(long start, int length) {
    IpcFraming.requireMetadataLength(source, length);
    byte[] metadata = bytes.bytes(position, length);
    if (metadata.length < length) {
      throw IpcFraming.truncated(source);
    }
    Message message = Message.getRootAsMessage(IpcFraming.littleEndian(metadata));
    MessageBlock place =
        new MessageBlock(start, (int) (position - start) + length, message.bodyLength());
    if (!IpcFraming.fits(
        place.bodyStart(),
        place.bodyLength(),
        source instanceof FileSource file ? file.size() : Long.MAX_VALUE / 2)) {
      throw IpcFraming.truncated(source);
    }
    position = place.bodyStart() + place.bodyLength();
    return new LocatedMessage(message, place);
  }

  private int take(byte[] word) {
    if (word.length < Integer.BYTES) {
      throw IpcFraming.truncated(source);
    }
    position += Integer.BYTES;
    return IpcFraming.littleEndian(word).getInt();
  }
}
