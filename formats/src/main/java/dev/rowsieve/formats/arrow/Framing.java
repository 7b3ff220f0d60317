package dev.rowsieve.formats.arrow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;

/// What surrounds the flatbuffers of an Arrow IPC file. Lengths are little-endian int32.
///
/// ```text
/// file      ARROW1\0\0  message...  end of stream  footer  length of footer  ARROW1
/// message   0xFFFFFFFF  length  flatbuffer, padded to 8 bytes  body
/// ```
///
/// Files from before Arrow 0.15 lack the 0xFFFFFFFF. The end of stream is a message of length 0.
final class Framing {
  static final String MAGIC = "ARROW1";
  static final int ALIGNMENT = 8;

  static final int CONTINUATION = -1;

  /// One entry of a footer.
  static final int BLOCK_BYTES = 24;

  private static final int PREFIX_BYTES = 2 * Integer.BYTES;
  private static final int TAIL_BYTES = Integer.BYTES + MAGIC.length();

  private Framing() {}

  static Footer readFooter(InputFile file, ByteAccess access) {

    long end = file.size() - TAIL_BYTES;
    if (end < ALIGNMENT || !hasMagic(access, end + Integer.BYTES)) {
      throw file.refusal(
          "the Arrow file has no footer: it is truncated, or its writer was not closed."
              + " Copy or write it again.");
    }
    int length = littleEndian(access.bytes(end, Integer.BYTES)).getInt();
    requireInside(file, new Placed(end - length, length, 0));
    return Footer.getRootAsFooter(metadata(file, access, end - length, length));
  }

  static void requireInside(InputFile file, Placed place) {
    if (!fits(place.position(), place.metadataLength(), file.size())
        || !fits(place.bodyStart(), place.bodyLength(), file.size())) {
      throw damaged(file, "a message lies outside the file");
    }
  }

  static Message readMessage(Origin origin, ByteAccess access, Placed place) {
    ByteBuffer bytes = metadata(origin, access, place.position(), place.metadataLength());
    bytes.position(bytes.getInt(0) == CONTINUATION ? PREFIX_BYTES : Integer.BYTES);
    return Message.getRootAsMessage(bytes);
  }

  static byte[] head() {
    return ByteBuffer.allocate(ALIGNMENT).put(MAGIC.getBytes(ISO_8859_1)).array();
  }

  /// A message up to its body.
  static byte[] message(byte[] flatbuffer) {
    int length = (int) padded(flatbuffer.length);
    ByteBuffer bytes = ByteBuffer.allocate(PREFIX_BYTES + length);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    return bytes.putInt(CONTINUATION).putInt(length).put(flatbuffer).array();
  }

  /// Everything after the last batch.
  static byte[] tail(byte[] footer) {
    ByteBuffer bytes = ByteBuffer.allocate(PREFIX_BYTES + footer.length + TAIL_BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(message(new byte[0])).put(footer).putInt(footer.length);
    return bytes.put(MAGIC.getBytes(ISO_8859_1)).array();
  }

  static long padded(long length) {
    return Math.ceilDiv(length, ALIGNMENT) * ALIGNMENT;
  }

  /// Whether `length` bytes from `offset` on lie within `size` bytes.
  static boolean fits(long offset, long length, long size) {
    return offset >= 0 && length >= 0 && offset <= size && length <= size - offset;
  }

  static RowsieveException damaged(Origin file, String finding) {
    return file.refusal("the Arrow file is damaged: " + finding + ". Copy or write it again.");
  }

  static RowsieveException truncated(Origin origin) {
    return origin.refusal(
        "the Arrow stream is truncated inside a message. Copy or write it again.");
  }

  static void requireMetadataLength(Origin origin, int length) {
    if (length < PREFIX_BYTES) {
      throw damaged(origin, "a message has no metadata");
    }
    if (length > Origin.LONGEST_HEAD) {
      throw origin.refusal(
          "Arrow metadata is damaged, or over 64 MiB. Write fewer columns or larger batches.");
    }
  }

  private static ByteBuffer metadata(Origin origin, ByteAccess access, long position, int length) {
    requireMetadataLength(origin, length);
    return littleEndian(access.bytes(position, length));
  }

  private static boolean hasMagic(ByteAccess access, long position) {
    return new String(access.bytes(position, MAGIC.length()), ISO_8859_1).equals(MAGIC);
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
