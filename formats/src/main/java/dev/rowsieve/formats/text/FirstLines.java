package dev.rowsieve.formats.text;

import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.bytes.ByteStream;

/// The size of a text's first lines, found without holding them, for a refusal to go by.
///
/// @param bytes up to the end of the last of them
/// @param longest the bytes of the longest, with room for any line end
/// @param cells no fewer than the most that one of them has, whatever the delimiter
record FirstLines(int bytes, int longest, int cells) {
  private static final int BUFFER_BYTES = 64 << 10;

  /// It uses up a pipe.
  static FirstLines measure(ByteSource source, long lineCount, byte[] delimiters) {
    byte[] buffer = new byte[BUFFER_BYTES];
    int[] counts = new int[1 << Byte.SIZE];
    int bytes = 0;
    int lineStart = 0;
    int longest = 0;
    int cells = 1;
    long lines = 0;
    byte before = '\n';
    try (ByteStream in = source.stream()) {
      for (int count;
          lines < lineCount
              && bytes < ByteSource.LONGEST_HEAD
              && (count = in.read(buffer, 0, buffer.length)) >= 0; ) {
        for (int at = 0; at < count && lines < lineCount; before = buffer[at++]) {
          byte next = buffer[at];
          longest = Math.max(longest, ++bytes - lineStart);
          lineStart = TextChunk.isLineEnd(next) ? bytes : lineStart;
          for (byte delimiter : delimiters) {
            if (TextChunk.isLineEnd(next)) {
              counts[delimiter] = 0;
            } else if (next == delimiter && (next != ' ' || before != next)) {
              cells = Math.max(cells, ++counts[delimiter] + 1);
            }
          }
          lines += next == '\r' || (next == '\n' && before != '\r') ? 1 : 0;
        }
      }
    }
    return new FirstLines(bytes, longest + TextChunk.LINE_END_BYTES, cells);
  }
}
