package dev.rowsieve.formats.arrow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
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
public final class IpcFraming {
  static final String MAGIC = "ARROW1";
  public static final int ALIGNMENT = 8;

  static final int CONTINUATION = -1;

  /// One entry of a footer.
  static final int BLOCK_BYTES = 24;

  /// The metadata of a schema is at least this long.
  static final int SHORTEST_SCHEMA = 40;

  private static final int PREFIX_BYTES = 2 * Integer.BYTES;
  private static final int TAIL_BYTES = Integer.BYTES + MAGIC.length();

  private IpcFraming() {}

  /// `access` reaches the last `size` bytes of the file.
  static Footer readFooter(ByteSource file, ByteAccess access, long size) {
    long end = size - TAIL_BYTES;
    if (end < ALIGNMENT || !hasMagic(access, end + Integer.BYTES)) {
      throw file.refusal(
          "the Arrow file has no footer: it is truncated, or its writer was not closed."
              + " Copy or write it again.");
    }
    int length = littleEndian(access.bytes(end, Integer.BYTES)).getInt();
    if (!fits(end - length, length, size)) {
      throw damaged(file, "a message lies outside the file");
    }
    return Footer.getRootAsFooter(metadata(file, access, end - length, length));
  }

  /// Polars writes a file's first schema with no length before it. Returns the bytes from there to
  /// the next message, or 0 if the schema has its length.
  static int bareSchemaLength(ByteSource file) {
    ByteBuffer head = littleEndian(file.head(ALIGNMENT + Integer.BYTES));
    // A flatbuffer starts with the small offset of its root, and no schema is that short.
    if (head.limit() < ALIGNMENT + Integer.BYTES
        || !fits(head.getInt(ALIGNMENT), 1, SHORTEST_SCHEMA)) {
      return 0;
    }
    for (int length = 1 << 8; length <= ByteSource.LONGEST_HEAD; length *= 2) {
      head = littleEndian(file.head(length));
      for (int at = ALIGNMENT; at + Integer.BYTES <= head.limit(); at += Integer.BYTES) {
        if (head.getInt(at) == CONTINUATION) {
          return at - ALIGNMENT;
        }
      }
    }
    throw truncated(file);
  }

  static void requireInside(FileSource file, MessageBlock place) {
    if (!fits(place.position(), place.metadataLength(), file.size())
        || !fits(place.bodyStart(), place.bodyLength(), file.size())) {
      throw damaged(file, "a message lies outside the file");
    }
  }

  static Message readMessage(ByteSource source, ByteAccess access, MessageBlock place) {
    ByteBuffer bytes = metadata(source, access, place.position(), place.metadataLength());
    bytes.position(bytes.getInt(0) == CONTINUATION ? PREFIX_BYTES : Integer.BYTES);
    return Message.getRootAsMessage(bytes);
  }

  public static byte[] head() {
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

  public static long padded(long length) {
    return Math.ceilDiv(length, ALIGNMENT) * ALIGNMENT;
  }

  /// Whether `length` bytes from `offset` on lie within `size` bytes.
  static boolean fits(long offset, long length, long size) {
    return offset >= 0 && length >= 0 && offset <= size && length <= size - offset;
  }

  static RowsieveException damaged(ByteSource file, String finding) {
    return file.refusal("the Arrow file is damaged: " + finding + ". Copy or write it again.");
  }

  static RowsieveException truncated(ByteSource source) {
    return source.refusal(
        "the Arrow stream is truncated inside a message. Copy or write it again.");
  }

  static void requireMetadataLength(ByteSource source, int length) {
    if (length < PREFIX_BYTES) {
      throw damaged(source, "a message has no metadata");
    }
    if (length > ByteSource.LONGEST_HEAD) {
      throw source.refusal(
          "Arrow metadata is damaged, or over 64 MiB. Write fewer columns or larger batches.");
    }
  }

  private static ByteBuffer metadata(
      ByteSource source, ByteAccess access, long position, int length) {
    requireMetadataLength(source, length);
    return littleEndian(access.bytes(position, length));
  }

  private static boolean hasMagic(ByteAccess access, long position) {
    return new String(access.bytes(position, MAGIC.length()), ISO_8859_1).equals(MAGIC);
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
