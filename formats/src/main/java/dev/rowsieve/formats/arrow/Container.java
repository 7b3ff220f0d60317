package dev.rowsieve.formats.arrow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.InputFile;
import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.table.PandasIndex;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/// An Arrow file or stream: its schema, and the ways to its messages.
final class Container {
  final Origin origin;
  final SchemaLayout schema;

  /// pandas' note, if there is one.
  final @Nullable String pandas;

  /// Null unless this is a file on disk in the file format.
  private final @Nullable Footer footer;

  private final boolean isFileFormat;

  Container(Origin origin) {
    this.origin = origin;
    isFileFormat =
        new String(origin.head(Framing.MAGIC.length()), ISO_8859_1).equals(Framing.MAGIC);
    Schema found;
    short version;
    try (ByteAccess access = randomAccess()) {
      if (isFileFormat && origin instanceof InputFile file) {
        footer = Framing.readFooter(file, access);
        found = footer.schema();
        version = footer.version();
      } else {
        footer = null;
        Message message = new MessageStream(origin, tape(access), isFileFormat).schema();
        found = (Schema) message.header(new Schema());
        version = message.version();
      }
    }
    if (version > MetadataVersion.V5) {
      throw origin.refusal("the Arrow metadata is newer than version 5. Write it as version 5.");
    }
    schema = new SchemaLayout(origin, found, version);
    pandas = note(found);
  }

  private static @Nullable String note(Schema schema) {
    for (int i = 0; i < schema.customMetadataLength(); i++) {
      if (PandasIndex.KEY.equals(schema.customMetadata(i).key())) {
        return schema.customMetadata(i).value();
      }
    }
    return null;
  }

  String format() {
    return isFileFormat ? "arrow" : "arrow-stream";
  }

  /// All of a file. Of anything else it reaches the head, which can be read again.
  ByteAccess randomAccess() {
    if (origin instanceof InputFile file) {
      return file.newAccess();
    }
    return (position, target) -> {
      byte[] bytes = inHead(position, (int) Math.min(target.byteSize(), Integer.MAX_VALUE));
      if (bytes.length < target.byteSize()) {
        throw Framing.truncated(origin);
      }
      target.copyFrom(MemorySegment.ofArray(bytes));
    };
  }

  private byte[] inHead(long position, int length) {
    if (position + length > Origin.LONGEST_HEAD) {
      throw origin.refusal(
          "the first 64 MiB of the Arrow stream do not show the length of a row. Name the plain file.");
    }
    byte[] head = origin.head((int) position + length);
    return Arrays.copyOfRange(head, (int) Math.min(position, head.length), head.length);
  }

  private MessageStream.Tape tape(ByteAccess access) {
    return origin instanceof InputFile file ? MessageStream.tape(file, access) : this::inHead;
  }

  /// `access` is from [#randomAccess].
  Messages messages(ByteAccess access) {
    return footer != null
        ? Messages.listed((InputFile) origin, access, footer)
        : walk(tape(access));
  }

  Messages walk(MessageStream.Tape tape) {
    return new MessageStream(origin, tape, isFileFormat);
  }

  /// Runs `work`, in which a damaged flatbuffer shows as a bad index, bad text, or null for a
  /// table.
  static <T extends @Nullable Object> T guarded(Origin origin, Supplier<T> work) {
    try {
      return work.get();
    } catch (RowsieveException e) {
      throw e;
    } catch (RuntimeException e) {
      RowsieveException refusal = Framing.damaged(origin, "its metadata cannot be decoded");
      refusal.addSuppressed(e);
      throw refusal;
    }
  }
}
