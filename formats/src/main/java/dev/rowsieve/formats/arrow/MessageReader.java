package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.FileSource;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.jspecify.annotations.Nullable;

/// The messages of an Arrow file or stream that follow the schema, in the order of reading.
interface MessageReader {
  /// A message, and where it lies.
  record LocatedMessage(Message message, MessageBlock place) {}

  /// Returns the next message, or null at the end.
  @Nullable LocatedMessage next();

  /// The dictionaries and then the batches that a footer lists.
  static MessageReader listed(FileSource file, ByteAccess access, Footer footer) {
    int dictionaries = footer.dictionariesLength();
    int batches = footer.recordBatchesLength();
    if (dictionaries < 0
        || batches < 0
        || (long) dictionaries + batches
            > footer.getByteBuffer().capacity() / IpcFraming.BLOCK_BYTES) {
      throw IpcFraming.damaged(file, "the footer claims more batches than it lists");
    }
    PrimitiveIterator.OfInt places = IntStream.range(0, dictionaries + batches).iterator();
    return () -> {
      if (!places.hasNext()) {
        return null;
      }
      int i = places.nextInt();
      Block block =
          i < dictionaries ? footer.dictionaries(i) : footer.recordBatches(i - dictionaries);
      MessageBlock place =
          new MessageBlock(block.offset(), block.metaDataLength(), block.bodyLength());
      IpcFraming.requireInside(file, place);
      return new LocatedMessage(IpcFraming.readMessage(file, access, place), place);
    };
  }
}
