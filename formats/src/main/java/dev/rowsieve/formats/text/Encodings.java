package dev.rowsieve.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.StreamSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Finds out how text is encoded, and gives it in a form in which ASCII means ASCII.
public final class Encodings {
  private static final int HEAD_BYTES = 4096;
  private static final Charset LEGACY = Charset.forName("windows-1252");

  /// The end-of-file mark that old DOS programs write.
  static final byte SUBSTITUTE = 0x1A;

  private Encodings() {}

  /// The Unicode encoding that a byte-order mark or a pattern of zero bytes shows, or else null.
  public static @Nullable Charset detect(ByteSource source) {
    byte[] bytes = source.glimpse(Integer.BYTES, HEAD_BYTES);
    String head = new String(bytes, ISO_8859_1);
    if (head.startsWith("\357\273\277")) {
      return UTF_8;
    }
    if (head.startsWith("\377\376")) {
      return head.startsWith("\0\0", 2) ? StandardCharsets.UTF_32LE : StandardCharsets.UTF_16LE;
    }
    if (head.startsWith("\376\377") || head.startsWith("\0\0\376\377")) {
      return bytes[0] == 0 ? StandardCharsets.UTF_32BE : StandardCharsets.UTF_16BE;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > bytes.length / 4
        && Math.min(zeros[0], zeros[1]) <= bytes.length / 100) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    return null;
  }

  /// The first characters, for telling text from other bytes.
  public static String preview(ByteSource source, int bytes) {
    Charset charset = detect(source);
    String text = new String(source.glimpse(1, bytes), charset == null ? ISO_8859_1 : charset);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /// Text in `charset` as UTF-8, with no byte-order mark. With no charset, the bytes as they are.
  public static ByteSource decoded(ByteSource source, @Nullable Charset charset) {
    if (charset == null) {
      return source;
    }
    return StreamSource.decoded(
        source,
        Long.MAX_VALUE,
        encoded -> {
          byte[] mark = "\uFEFF".getBytes(UTF_8);
          PushbackInputStream in =
              new PushbackInputStream(
                  charset.equals(UTF_8) ? encoded : new Transcoder(encoded, charset), mark.length);
          byte[] start = in.readNBytes(mark.length);
          if (!Arrays.equals(start, mark)) {
            in.unread(start);
          }
          return in;
        });
  }

  /// A cell as UTF-8 if it is that, and otherwise in the commonest legacy code page.
  public static String text(byte[] bytes, int start, int length) {
    String text = new String(bytes, start, length, UTF_8);
    boolean isUtf8 = text.indexOf('\uFFFD') < 0 || text.getBytes(UTF_8).length == length;
    return isUtf8 ? text : new String(bytes, start, length, LEGACY);
  }

  private static final class Transcoder extends InputStream {
    private final Reader reader;
    private final char[] characters = new char[1 << 14];
    private ByteArrayInputStream pending = new ByteArrayInputStream(new byte[0]);

    Transcoder(InputStream encoded, Charset charset) {
      reader = new InputStreamReader(encoded, charset.newDecoder());
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      return refill() ? pending.read(target, offset, length) : -1;
    }

    @Override
    public int read() throws IOException {
      return refill() ? pending.read() : -1;
    }

    private boolean refill() throws IOException {
      if (pending.available() > 0) {
        return true;
      }
      int count = reader.read(characters, 0, characters.length - 1);
      if (count > 0 && Character.isHighSurrogate(characters[count - 1])) {
        count += Math.max(0, reader.read(characters, count, 1));
      }
      pending =
          new ByteArrayInputStream(new String(characters, 0, Math.max(0, count)).getBytes(UTF_8));
      return count > 0;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
