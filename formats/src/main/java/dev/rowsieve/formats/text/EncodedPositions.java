package dev.rowsieve.formats.text;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/// Finds where the positions of a text that [Encodings#decoded] has transcoded lie among its stored
/// bytes. Encoding the text again would not do: some code pages store one character in two ways.
final class EncodedPositions implements AutoCloseable {
  private static final int MOST_UTF8_BYTES = 3;

  private final ByteSource source;
  private final ByteStream in;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(64 << 10).limit(0);
  private final CharBuffer characters = CharBuffer.allocate(16 << 10);

  /// The stored bytes before the first character, which are a byte-order mark.
  private final long markBytes;

  private long read;
  private long decoded;

  EncodedPositions(ByteSource source, Charset charset) {
    this.source = source;
    decoder = charset.newDecoder();
    in = source.stream();
    try {
      // Some decoders swallow the mark, and others give it as a character.
      refill();
      decoder.decode(bytes, characters.limit(0), false);
      long swallowed = stored();
      decode(1);
      boolean isMark = characters.get(0) == '\uFEFF';
      markBytes = isMark ? stored() : swallowed;
      decoded = isMark ? 0 : decoded;
    } catch (RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /// `position` lies between two characters, and never falls from one call to the next.
  long of(long position) {
    while (decoded < position) {
      decode(Math.clamp((position - decoded) / MOST_UTF8_BYTES, 1, characters.capacity()));
    }
    return position == 0 ? markBytes : stored();
  }

  private long stored() {
    return read - bytes.remaining();
  }

  /// Decodes at least one character, and at most `count` unless that would part a surrogate pair.
  private void decode(int count) {
    characters.clear().limit(count);
    while (characters.position() == 0) {
      CoderResult result = decoder.decode(bytes, characters, false);
      if (characters.position() == 0 && result.isOverflow()) {
        characters.limit(characters.limit() + 1);
      } else if (characters.position() == 0 && (result.isError() || !refill())) {
        throw ByteStream.undecodable(source, new CharacterCodingException());
      }
    }
    for (int i = 0; i < characters.position(); i++) {
      char next = characters.get(i);
      decoded += next < 0x80 ? 1 : next < 0x800 || Character.isSurrogate(next) ? 2 : 3;
    }
  }

  private boolean refill() {
    int count = in.fill(bytes.array(), bytes.compact().position(), bytes.remaining());
    bytes.position(bytes.position() + count).flip();
    read += count;
    return count > 0;
  }

  @Override
  public void close() {
    in.close();
  }
}
