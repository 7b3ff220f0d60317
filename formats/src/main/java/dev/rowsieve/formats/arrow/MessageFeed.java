package dev.rowsieve.formats.arrow;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.ByteStream;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.stash.Stash;
import java.util.Arrays;
import org.apache.arrow.flatbuf.Footer;
import org.jspecify.annotations.Nullable;

/// One read through the messages of a source and their bodies, whether it is a file or can only be
/// read from front to back.
final class MessageFeed implements MessageReader, AutoCloseable {
  private final ArrowContainer container;
  private final ByteAccess access;
  private final ReadContext context;

  /// Null for a file.
  private final @Nullable ByteStream stream;

  private @Nullable MessageReader messages;
  private long streamed;

  /// `access` reaches a file by position, and stays the caller's to close.
  MessageFeed(ArrowContainer container, ByteAccess access, ReadContext context) {
    this.container = container;
    this.access = access;
    this.context = context;
    stream = container.source instanceof FileSource ? null : container.source.stream();
  }

  boolean isStream() {
    return stream != null;
  }

  @Override
  public @Nullable LocatedMessage next() {
    if (messages == null) {
      messages = stream == null ? container.messages(access) : container.walk(this::fromStream);
    }
    return messages.next();
  }

  /// The body of the message that [#next] has just returned. A stream's goes into `stash`.
  BatchBody.Plain body(MessageBlock place, Stash stash) {
    if (stream == null) {
      return BatchBody.Plain.of(access, place);
    }
    stash.clear();
    streamed += stash.append(stream, place.bodyLength(), context::checkCancellation);
    if (stash.size() < place.bodyLength()) {
      throw IpcFraming.truncated(container.source);
    }
    return new BatchBody.Plain(stash.access(), 0, stash.size());
  }

  /// Reads what follows the last message, since the checksum of compressed data comes after that.
  void skipRest() {
    if (stream != null) {
      streamed += stream.skip(Long.MAX_VALUE);
    }
  }

  /// As [#skipRest], and returns the footer. The stream format has none.
  @Nullable Footer footer() {
    if (stream == null || !container.isFileFormat) {
      skipRest();
      return container.footer;
    }
    try (Stash rest = context.stash(1)) {
      streamed += rest.append(stream, Long.MAX_VALUE, context::checkCancellation);
      return IpcFraming.readFooter(container.source, rest.access(), rest.size());
    }
  }

  private byte[] fromStream(long position, int length) {
    ByteStream in = requireNonNull(stream);
    streamed += in.skip(position - streamed);
    if (streamed < position) {
      throw IpcFraming.truncated(container.source);
    }
    byte[] bytes = new byte[length];
    int count = in.fill(bytes, 0, length);
    streamed += count;
    return count == length ? bytes : Arrays.copyOf(bytes, count);
  }

  @Override
  public void close() {
    if (stream != null) {
      stream.close();
    }
  }
}
