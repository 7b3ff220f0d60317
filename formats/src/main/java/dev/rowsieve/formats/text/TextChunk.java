package dev.rowsieve.formats.text;

import java.util.Arrays;

/// Whole lines of text. The last has a line end, and spare bytes follow it, so that a scanner needs
/// no check of its own for the end.
public final class TextChunk {
  static final int SLACK = 16;

  /// The most that is read of a line, beyond its content, to know that it has ended.
  static final int LINE_END_BYTES = 2;

  byte[] bytes = new byte[0];
  int length;

  /// The position of the first byte in the whole text.
  long start;

  /// Whether the last byte is a line end that the text lacks.
  boolean hasAddedEnd;

  boolean hasLongLine;

  /// The whole lines of `text`.
  ///
  /// @param isAll whether the text ends here, so that its last line needs no line end
  public static TextChunk of(byte[] text, boolean isAll) {
    TextChunk chunk = new TextChunk();
    chunk.bytes = Arrays.copyOf(text, text.length + SLACK);
    if (isAll) {
      chunk.endWith(text.length);
    } else {
      chunk.length = lastLineEnd(text, 0, settledEnd(text, text.length));
    }
    return chunk;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /// Whether a line is longer than [LineMemory#usualBytes].
  public boolean hasLongLine() {
    return hasLongLine;
  }

  /// The position in the whole text of the byte at `index`, which is at most [#length].
  public long position(int index) {
    return start + (hasAddedEnd && index == length ? index - 1 : index);
  }

  /// Makes the first `count` bytes the last lines of a text.
  void endWith(int count) {
    length = count > 0 && bytes[count - 1] == Encodings.SUBSTITUTE ? count - 1 : count;
    hasAddedEnd = length > 0 && bytes[length - 1] != '\n';
    if (hasAddedEnd) {
      bytes[length++] = '\n';
    }
  }

  /// Up to where line ends are certain, if more bytes may follow: a CR may yet get its LF.
  static int settledEnd(byte[] bytes, int length) {
    return length > 0 && bytes[length - 1] == '\n' ? length : length - 1;
  }

  public static boolean isLineEnd(byte next) {
    return next == '\n' || next == '\r';
  }

  /// The position after the line end at `position`.
  public static int pastLineEnd(byte[] bytes, int position) {
    return position + (bytes[position] == '\r' && bytes[position + 1] == '\n' ? 2 : 1);
  }

  /// The position after the last line end that starts from `start` and before `end`, or 0. Unless
  /// an LF is before it, `bytes[end]` must be part of the text.
  public static int lastLineEnd(byte[] bytes, int start, int end) {
    for (int at = end - 1; at >= start; at--) {
      if (isLineEnd(bytes[at])) {
        return pastLineEnd(bytes, at);
      }
    }
    return 0;
  }
}
