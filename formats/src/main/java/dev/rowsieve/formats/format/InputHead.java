package dev.rowsieve.formats.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.text.Encodings;
import org.jspecify.annotations.Nullable;

/// The first bytes of an input and what the user said of it, from which its format is recognised.
public final class InputHead {
  private static final int HEAD_BYTES = 4096;

  private final ByteSource source;
  private final InputOptions options;
  private String bytes = "";
  private @Nullable String preview;

  public InputHead(ByteSource source, InputOptions options) {
    this.source = source;
    this.options = options;
  }

  public ByteSource source() {
    return source;
  }

  public InputOptions options() {
    return options;
  }

  /// The first bytes as Latin-1, one character each. A live source is awaited for only `least`.
  public String bytes(int least) {
    if (bytes.isEmpty() || (source.isLive() && bytes.length() < least)) {
      bytes = new String(source.glimpse(least, HEAD_BYTES), ISO_8859_1);
    }
    return bytes;
  }

  public String bytes() {
    return bytes(Integer.BYTES);
  }

  /// Of a live source, it waits for more bytes only if those so far are the start of `magic`.
  public boolean startsWith(String magic) {
    return bytes(magic.startsWith(bytes()) ? magic.length() : 0).startsWith(magic);
  }

  /// Whether an option or an extension such as `.f32` says that the input is raw.
  public boolean isSaidToBeRaw() {
    return options.raw().isGiven() || FileName.uncompressed(source).numberType() != null;
  }

  /// The first characters, or null if the input is not text. Text has hardly any control
  /// characters. To overrule the user's word that it is raw, it must have none at all, several
  /// lines or one long one, and few bytes beyond ASCII.
  public @Nullable String text() {
    boolean isSaidToBeRaw = isSaidToBeRaw();
    if (preview == null) {
      preview = isSaidToBeRaw ? bytes() : Encodings.preview(source, HEAD_BYTES);
    }
    String head = preview;
    int controls = 0;
    int beyondAscii = 0;
    for (int i = 0; i < head.length(); i++) {
      char next = head.charAt(i);
      controls += next < ' ' && "\t\n\r\f\032".indexOf(next) < 0 ? 1 : 0;
      beyondAscii += next > '~' ? 1 : 0;
    }
    boolean hasLines =
        head.indexOf('\n') >= 0 || head.indexOf('\r') >= 0 || head.length() == HEAD_BYTES;
    boolean isText =
        isSaidToBeRaw
            ? controls == 0 && hasLines && beyondAscii <= head.length() / 5
            : controls <= head.length() / 1000;
    return isText || options.csv().encoding() != null ? head : null;
  }
}
