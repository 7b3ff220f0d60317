package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.jspecify.annotations.Nullable;

/// Walks through messages that follow each other, as in the stream format. A file in the file
/// format holds such a stream too, which is how it is read from a pipe.
final class MessageStream implements Messages {
  /// Bytes that are asked for at rising positions.
  @FunctionalInterface
  interface Tape {
    /// Fewer than `length` only at the end.
    byte[] bytes(long position, int length);
  }

  private final Origin origin;
  private final Tape tape;
  private final boolean hasFooter;
  private final Message schema;
  private long position;

  /// Reads the schema.
  MessageStream(Origin origin, Tape tape, boolean hasFooter) {
    this.origin = origin;
    this.tape = tape;
    this.hasFooter = hasFooter;
    position = hasFooter ? Framing.ALIGNMENT : 0;
    Found first = next();
    if (first == null || first.message().headerType() != MessageHeader.Schema) {
      throw Framing.damaged(origin, "it does not start with a schema");
    }
    schema = first.message();
  }

  static Tape tape(InputFile file, ByteAccess access) {
    return (position, length) ->
        access.bytes(
            Math.min(position, file.size()), Math.clamp(file.size() - position, 0, length));
  }

  Message schema() {
    return schema;
  }

  @Override
  public @Nullable Found next() {
    long start = position;
    byte[] word = tape.bytes(position, Integer.BYTES);
    if (word.length == 0 && !hasFooter) {
      // A writer may end a stream by closing it.
      return null;
    }
    int length = take(word);
    length = length == Framing.CONTINUATION ? take(tape.bytes(position, Integer.BYTES)) : length;
    if (length == 0) {
      if (!hasFooter && tape.bytes(position, 1).length > 0) {
        throw origin.refusal(
            "more bytes follow the end of the Arrow stream. If streams were joined, name each as a shard.");
      }
      return null;
    }
    Framing.requireMetadataLength(origin, length);
    byte[] metadata = tape.bytes(position, length);
    if (metadata.length < length) {
      throw Framing.truncated(origin);
    }
    Message message = Message.getRootAsMessage(Framing.littleEndian(metadata));
    Placed place = new Placed(start, (int) (position - start) + length, message.bodyLength());
    if (!Framing.fits(
        place.bodyStart(),
        place.bodyLength(),
        origin instanceof InputFile file ? file.size() : Long.MAX_VALUE / 2)) {
      throw Framing.truncated(origin);
    }
    position = place.bodyStart() + place.bodyLength();
    return new Found(message, place);
  }

  private int take(byte[] word) {
    if (word.length < Integer.BYTES) {
      throw Framing.truncated(origin);
    }
    position += Integer.BYTES;
    return Framing.littleEndian(word).getInt();
  }
}
