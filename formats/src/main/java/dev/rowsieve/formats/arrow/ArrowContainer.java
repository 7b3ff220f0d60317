package dev.rowsieve.formats.arrow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.OpeningBudget;
import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/// An Arrow file or stream: its schema, and the ways to its messages.
final class ArrowContainer {
  final ByteSource source;
  final SchemaLayout schema;

  final Schema stored;
  final short version;

  /// Null unless this is a file on disk in the file format.
  final @Nullable Footer footer;

  final boolean isFileFormat;

  /// As [IpcFraming#bareSchemaLength], for a file that is read as a stream.
  private final int bareSchemaLength;

  ArrowContainer(ByteSource source, OpeningBudget budget) {
    this.source = source;
    isFileFormat =
        new String(source.head(IpcFraming.MAGIC.length()), ISO_8859_1).equals(IpcFraming.MAGIC);
    bareSchemaLength =
        isFileFormat && !(source instanceof FileSource) ? IpcFraming.bareSchemaLength(source) : 0;
    Schema found;
    try (ByteAccess access = randomAccess()) {
      if (isFileFormat && source instanceof FileSource file) {
        footer = IpcFraming.readFooter(file, access, file.size());
        found = footer.schema();
        version = footer.version();
      } else {
        footer = null;
        Message message = walkAll(access).schema();
        found = (Schema) message.header(new Schema());
        version = message.version();
      }
    }
    if (version > MetadataVersion.V5) {
      throw source.refusal("the Arrow metadata is newer than version 5. Write it as version 5.");
    }
    SchemaSize.requireRoom(found, budget.forFile(source));
    schema = new SchemaLayout(source, found, version);
    stored = found;
  }

  /// The value of a key among the schema's metadata, or null.
  @Nullable String metadata(String key) {
    return FieldTypes.value(key, stored.customMetadataLength(), stored::customMetadata);
  }

  String format() {
    return isFileFormat ? "arrow" : "arrow-stream";
  }

  /// Reaches all of a file by position, but only the head of a stream, which can be read again.
  ByteAccess randomAccess() {
    if (source instanceof FileSource file) {
      return file.newAccess();
    }
    return (position, target) -> {
      byte[] bytes = inHead(position, (int) Math.min(target.byteSize(), Integer.MAX_VALUE));
      if (bytes.length < target.byteSize()) {
        throw IpcFraming.truncated(source);
      }
      target.copyFrom(MemorySegment.ofArray(bytes));
    };
  }

  private byte[] inHead(long position, int length) {
    if (position + length > ByteSource.LONGEST_HEAD) {
      throw source.refusal(
          "the first 64 MiB of the Arrow stream do not show the length of a row. Name the plain file.");
    }
    return source.peek((int) position, length);
  }

  private MessageStream walkAll(ByteAccess access) {
    return source instanceof FileSource file
        ? walk(
            (position, length) ->
                access.bytes(
                    Math.min(position, file.size()), Math.clamp(file.size() - position, 0, length)))
        : walk(this::inHead);
  }

  /// `access` is from [#randomAccess].
  MessageReader messages(ByteAccess access) {
    return footer != null
        ? MessageReader.listed((FileSource) source, access, footer)
        : walkAll(access);
  }

  MessageStream walk(MessageStream.ForwardBytes bytes) {
    return new MessageStream(source, bytes, isFileFormat, bareSchemaLength);
  }

  /// Runs `work`, in which a damaged flatbuffer shows as a bad index, bad text, or null for a
  /// table.
  static <T extends @Nullable Object> T guarded(ByteSource source, Supplier<T> work) {
    try {
      return work.get();
    } catch (RowsieveException e) {
      throw e;
    } catch (RuntimeException e) {
      RowsieveException refusal = IpcFraming.damaged(source, "its metadata cannot be decoded");
      refusal.addSuppressed(e);
      throw refusal;
    }
  }
}
