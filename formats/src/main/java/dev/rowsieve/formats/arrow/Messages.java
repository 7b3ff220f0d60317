package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.jspecify.annotations.Nullable;

/// The messages of an Arrow file or stream that follow the schema, in the order of reading.
interface Messages {
  /// A message, and where it lies.
  record Found(Message message, Placed place) {}

  /// Null at the end.
  @Nullable Found next();

  /// The dictionaries and then the batches that a footer lists.
  static Messages listed(InputFile file, ByteAccess access, Footer footer) {
    int dictionaries = footer.dictionariesLength();
    int batches = footer.recordBatchesLength();
    if (dictionaries < 0
        || batches < 0
        || (long) dictionaries + batches
            > footer.getByteBuffer().capacity() / Framing.BLOCK_BYTES) {
      throw Framing.damaged(file, "the footer claims more batches than it lists");
    }
    PrimitiveIterator.OfInt places = IntStream.range(0, dictionaries + batches).iterator();
    return () -> {
      if (!places.hasNext()) {
        return null;
      }
      int i = places.nextInt();
      Block block =
          i < dictionaries ? footer.dictionaries(i) : footer.recordBatches(i - dictionaries);
      Placed place = new Placed(block.offset(), block.metaDataLength(), block.bodyLength());
      Framing.requireInside(file, place);
      return new Found(Framing.readMessage(file, access, place), place);
    };
  }
}
